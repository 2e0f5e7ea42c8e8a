import type { Random } from '../../../stats/random.ts';
import type { Layer } from './layer.ts';

const RATE = 0.1;

/** Silences some units in place while training. Without a generator it scales all of them down to match. */
export function dropout(random: Random | null): Layer {
  return (input) => {
    const dropped: number[] = [];
    if (random) {
      // The gaps between dropped units are geometric, which takes a tenth of the draws.
      const gap = (): number => Math.floor(Math.log(1 - random()) / Math.log(1 - RATE));
      for (let i = gap(); i < input.length; i += 1 + gap()) dropped.push(i);
    }
    const apply = (values: Float32Array): Float32Array => {
      for (const i of dropped) values[i] = 0;
      if (!random) for (let i = 0; i < values.length; i++) values[i] *= 1 - RATE;
      return values;
    };
    return { output: apply(input), backward: apply };
  };
}
