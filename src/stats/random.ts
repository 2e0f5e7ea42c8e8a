/** Uniform numbers in [0, 1). */
export type Random = () => number;

/** A kernel that draws many numbers moves the state on by itself. */
export type SeededRandom = Random & { state: Int32Array };

/**
 * A small fast counter generator (sfc32). The labels name a stream, so that each part of a study has numbers of its own
 * whatever the order or the worker in which the parts run.
 */
export function seededRandom(seed: number, ...labels: (string | number)[]): SeededRandom {
  const state = Int32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, 1);
  const next = (): number => {
    const b = state[1];
    const c = state[2];
    const counter = state[3];
    const sum = (state[0] + b + counter) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + sum;
    state[3] = counter + 1;
    return (sum >>> 0) / 2 ** 32;
  };
  for (const character of [seed, ...labels].join('\n')) {
    state[0] ^= character.codePointAt(0)!;
    for (let round = 0; round < 4; round++) next();
  }
  for (let round = 0; round < 16; round++) next();
  return Object.assign(next, { state });
}

export function randomIndex(random: Random, count: number): number {
  return Math.floor(random() * count);
}

export function pick<T>(random: Random, items: readonly T[]): T {
  return items[randomIndex(random, items.length)];
}

/** An index drawn in proportion to its weight. */
export function weightedIndex(random: Random, weights: readonly number[]): number {
  let rest = random() * weights.reduce((a, b) => a + b);
  const index = weights.findIndex((weight) => (rest -= weight) < 0);
  return index >= 0 ? index : weights.findLastIndex((weight) => weight > 0);
}

/** A standard normal number, by the Box-Muller transform. */
export function gaussian(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

export function shuffled<T>(random: Random, items: Iterable<T>): T[] {
  const result = [...items];
  for (let i = result.length - 1; i > 0; i--) {
    const j = randomIndex(random, i + 1);
    [result[i], result[j]] = [result[j], result[i]];
  }
  return result;
}
