import { beforeEach, expect, vi } from 'vitest';

const bytesOf = ({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength);

// Vitest compares typed arrays key by key, which takes seconds for a study. It still judges those whose bytes differ.
expect.addEqualityTesters([
  (a, b) => (ArrayBuffer.isView(a) && a.constructor === b?.constructor && bytesOf(a).equals(bytesOf(b))) || undefined,
]);

beforeEach(() => {
  for (const level of ['warn', 'error'] as const) {
    vi.spyOn(console, level).mockImplementation((...parts) => {
      throw new Error(`Unexpected console.${level}: ${parts.join(' ')}`);
    });
  }
});
