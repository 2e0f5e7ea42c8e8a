/** Some of a network's weights, and the place to which their gradient is added. */
export interface Weights {
  values: Float32Array;
  gradient: Float32Array;
}

/** A layer's output, and the way back from that output's gradient to its input's. */
export interface Step {
  output: Float32Array;
  backward(gradient: Float32Array): Float32Array;
}

export type Layer = (input: Float32Array) => Step;

export const sigmoid = (x: number): number => 1 / (1 + Math.exp(-x));

export function inSequence(layers: readonly Layer[]): Layer {
  return (input) => {
    const steps: Step[] = [];
    for (const layer of layers) steps.push(layer(steps.at(-1)?.output ?? input));
    return {
      output: steps.at(-1)!.output,
      backward: (gradient) => steps.reduceRight((later, step) => step.backward(later), gradient),
    };
  };
}
