// Embeddings are `[windows, outputs]`. These are the losses for the SIMD encoder, with their gradients by hand.

export interface Loss {
  loss: number;
  /** The share of the queries that fall on the right side. */
  accuracy: number;
  /** Of the embeddings. */
  gradient: Float32Array;
}

/** The mean cross-entropy of logits whose first `negatives` belong to the negative class, and each logit's slope. */
export function crossEntropy(
  logits: readonly number[],
  negatives: number,
): Omit<Loss, 'gradient'> & { slopes: number[] } {
  const result = { loss: 0, accuracy: 0, slopes: [] as number[] };
  logits.forEach((logit, i) => {
    const wrongWay = i < negatives ? 1 : -1;
    const margin = wrongWay * logit;
    result.loss += (Math.max(margin, 0) + Math.log1p(Math.exp(-Math.abs(margin)))) / logits.length;
    result.accuracy += +(margin < 0) / logits.length;
    result.slopes.push(wrongWay / (1 + Math.exp(-margin)) / logits.length);
  });
  return result;
}

/** As `prototypeLogits` with cross-entropy. The windows are `shots` each of negative and positive support and queries. */
export function prototypeLoss(embeddings: Float32Array, shots: number): Loss {
  const outputs = embeddings.length / (4 * shots);
  const [negative, positive] = [new Float64Array(outputs), new Float64Array(outputs)];
  for (let i = 0; i < 2 * shots * outputs; i++)
    (i < shots * outputs ? negative : positive)[i % outputs] += embeddings[i] / shots;
  const logits = Array<number>(2 * shots).fill(0);
  for (let query = 0, at = 2 * shots * outputs; query < logits.length; query++) {
    for (let o = 0; o < outputs; o++, at++) {
      const fromNegative = embeddings[at] - negative[o];
      const fromPositive = embeddings[at] - positive[o];
      logits[query] = logits[query] + fromNegative * fromNegative - fromPositive * fromPositive;
    }
  }
  const { loss, accuracy, slopes } = crossEntropy(logits, shots);
  const gradient = new Float32Array(embeddings.length);
  for (let o = 0; o < outputs; o++) {
    let [towardsNegative, towardsPositive] = [0, 0];
    slopes.forEach((slope, query) => {
      const at = (2 * shots + query) * outputs + o;
      gradient[at] = 2 * slope * (positive[o] - negative[o]);
      towardsNegative -= 2 * slope * (embeddings[at] - negative[o]);
      towardsPositive += 2 * slope * (embeddings[at] - positive[o]);
    });
    for (let shot = 0; shot < 2 * shots; shot++)
      gradient[shot * outputs + o] = (shot < shots ? towardsNegative : towardsPositive) / shots;
  }
  return { loss, accuracy, gradient };
}

/** A linear head is a weight for each output, and then a bias. */
export function headLogits(embeddings: Float32Array, head: Float32Array): number[] {
  const outputs = head.length - 1;
  const logits: number[] = [];
  for (let at = 0; at < embeddings.length; at += outputs) {
    let logit = head[outputs];
    for (let o = 0; o < outputs; o++) logit += head[o] * embeddings[at + o];
    logits.push(logit);
  }
  return logits;
}

/** The cross-entropy of a linear head, on windows of which the first half is negative. */
export function headLoss(embeddings: Float32Array, head: Float32Array): Loss & { headGradient: Float32Array } {
  const outputs = head.length - 1;
  const { loss, accuracy, slopes } = crossEntropy(headLogits(embeddings, head), embeddings.length / outputs / 2);
  const [gradient, headGradient] = [new Float32Array(embeddings.length), new Float32Array(head.length)];
  slopes.forEach((slope, window) => {
    headGradient[outputs] += slope;
    for (let o = 0; o < outputs; o++) {
      gradient[window * outputs + o] = slope * head[o];
      headGradient[o] += slope * embeddings[window * outputs + o];
    }
  });
  return { loss, accuracy, gradient, headGradient };
}
