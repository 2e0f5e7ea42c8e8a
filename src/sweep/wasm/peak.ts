import type { ModelShape } from '../../model/weights.ts';
import { instantiate, LANES } from '../../nn/instantiate.ts';
import peakBase64 from './assembly/peak.ts?assemblyscript';

const ROUNDS = 200_000;
const CALLS = 25;
const CHAINS = 12;

/** Returns a function that measures one thread's peak, in multiply-adds a second. */
export async function peakMeter(): Promise<() => number> {
  const { multiplyAdd } = await instantiate<'multiplyAdd'>(peakBase64, new WebAssembly.Memory({ initial: 1 }));
  return () => {
    const start = performance.now();
    // A runtime swaps in its optimised code only between calls.
    for (let call = 0; call < CALLS; call++) multiplyAdd(ROUNDS, 0.5, 1);
    return (1000 * CALLS * ROUNDS * CHAINS * LANES) / (performance.now() - start);
  };
}

/** What the kernel spends on one window and design in a lone layer's dense layers. Sums and norms are not counted. */
export function denseMultiplyAdds({ width, feedForward }: ModelShape): number {
  return width * (width + 2 * feedForward);
}
