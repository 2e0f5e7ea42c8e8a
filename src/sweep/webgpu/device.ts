import { tripwire } from '../../errors/tripwire.ts';

export interface Gpu {
  device: GPUDevice;
  info: GPUAdapterInfo;
  /** Settles as `work` does, but rejects if the device is lost or reports an error, where `work` might hang or lie. */
  guard<T>(work: Promise<T>): Promise<T>;
}

/** What WebGPU offers here. A software adapter gives right results, a hundred times slower than WebAssembly. */
export type GpuKind = 'hardware' | 'software' | 'none';

async function findAdapter(): Promise<GPUAdapter | null> {
  try {
    return (await globalThis.navigator?.gpu?.requestAdapter({ powerPreference: 'high-performance' })) ?? null;
  } catch {
    return null;
  }
}

export async function probeGpu(): Promise<GpuKind> {
  const adapter = await findAdapter();
  if (!adapter) return 'none';
  // Older browsers put the flag on the adapter itself.
  const software = adapter.info?.isFallbackAdapter ?? (adapter as { isFallbackAdapter?: boolean }).isFallbackAdapter;
  return software ? 'software' : 'hardware';
}

/** As much of the adapter's name as the browser gives. */
export async function adapterName(): Promise<string> {
  const info = (await findAdapter())?.info;
  return [info?.vendor, info?.architecture, info?.device, info?.description].filter(Boolean).join(' ') || 'unnamed';
}

export async function openGpu(): Promise<Gpu> {
  const adapter = await findAdapter();
  if (!adapter) throw new Error('This browser offers no WebGPU adapter.');
  const { maxComputeWorkgroupStorageSize } = adapter.limits;
  const device = await adapter.requestDevice({ requiredLimits: { maxComputeWorkgroupStorageSize } });
  const { trip, guard } = tripwire();
  void device.lost.then(() => trip(new Error('The GPU device was lost.')));
  device.addEventListener('uncapturederror', ({ error }) =>
    trip(new Error(`The GPU reported an error: ${error.message}`)),
  );
  return { device, info: adapter.info, guard };
}

const ERROR_KINDS = ['validation', 'out-of-memory', 'internal'] as const;

/**
 * WebGPU calls do not throw: a refused one leaves zeros behind. This fails if any call that `work` made before its first
 * wait was refused. The scopes close at once, so several pieces of work may be in flight.
 */
export async function checked<T>({ device, guard }: Gpu, work: () => Promise<T>): Promise<T> {
  for (const kind of ERROR_KINDS) device.pushErrorScope(kind);
  const outcome = guard(work());
  outcome.catch(() => {});
  const error = (await guard(Promise.all(ERROR_KINDS.map(() => device.popErrorScope())))).find(Boolean);
  if (error) throw new Error(`The GPU refused the kernel: ${error.message}`);
  return outcome;
}
