/**
 * Adam (Kingma and Ba 2015) on plain arrays. The weights are so few that one loop here is quicker than the hundreds of
 * tiny kernels that the library's optimiser would launch, and it lets the rate change from step to step.
 */
export function adam(weights: Float32Array): (gradient: Float32Array, rate: number) => void {
  const [beta1, beta2] = [0.9, 0.999];
  const mean = new Float64Array(weights.length);
  const square = new Float64Array(weights.length);
  let steps = 0;
  return (gradient, rate) => {
    steps++;
    const stepSize = (rate * Math.sqrt(1 - beta2 ** steps)) / (1 - beta1 ** steps);
    for (let i = 0; i < weights.length; i++) {
      mean[i] += (1 - beta1) * (gradient[i] - mean[i]);
      square[i] += (1 - beta2) * (gradient[i] * gradient[i] - square[i]);
      weights[i] -= (stepSize * mean[i]) / (Math.sqrt(square[i]) + 1e-8);
    }
  };
}

/** A rate that falls along a cosine as `share` goes from 0 to 1, so that the last few batches do not decide the model. */
export function cosineRate(start: number, share: number): number {
  return (start * (1 + Math.cos(Math.PI * share))) / 2;
}
