// The pieces from which C is written.

const WIDTH = 110;

/** Only plain ASCII stands for itself. An octal escape ends after three digits, whatever follows. */
export function stringLiteral(text: string): string {
  const escaped = Array.from(new TextEncoder().encode(text), (byte) => {
    const character = String.fromCharCode(byte);
    return /[\w .,:;()+-]/.test(character) ? character : `\\${byte.toString(8).padStart(3, '0')}`;
  });
  return `"${escaped.join('')}"`;
}

/** Without stars, backslashes, trigraphs and control characters, no text can end a comment or hide what follows it. */
export const commentText = (text: string): string => text.replace(/\s+/g, ' ').replace(/[*\\?\p{C}]/gu, '_');

export const floatLiteral = (value: number): string => `${value.toExponential(8).replace(/(?<=\.\d+?)0+e/, 'e')}f`;

export function wrap(words: readonly string[], indent: string): string {
  const lines = [indent];
  for (const word of words) {
    if (lines.at(-1) !== indent && lines.at(-1)!.length + word.length > WIDTH) lines.push(indent);
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines.join('\n');
}

export const array = (declaration: string, items: readonly string[]): string =>
  `${declaration} = {\n${wrap(
    items.map((item) => `${item},`),
    ' ',
  )}\n};`;
