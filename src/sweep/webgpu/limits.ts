// How the work is cut so that it fits WebGPU's default limits (W3C WebGPU, section 3.6.2) and a laptop's GPU.

import type { ModelShape } from '../../model/weights.ts';
import { tableRows } from '../token-table.ts';

/** The largest storage binding that every adapter allows. */
const BINDING_BYTES = 128 * 2 ** 20;
/** A weak integrated GPU does so many in some tens of milliseconds, and drivers' watchdogs allow about two seconds. */
export const DISPATCH_MULTIPLY_ADDS = 1e9;
/** Watchdogs time a whole submission. This takes the support and the queries of five folds. */
export const STAGES_A_SUBMISSION = 10;
/** Both lie far below the 65,535 workgroups that a dimension may have. */
const PART_WINDOWS = 4096;
const BATCH_DESIGNS = 1024;

/** The workgroup size wherever threads need not be tokens. */
export const PLAIN_THREADS = 64;

const doesNotFit = (what: string): Error => new Error(`${what} does not fit this GPU's limits.`);

/** For one window under the largest design. */
export function mostMultiplyAdds({ tokens, width, feedForward, layers }: ModelShape): number {
  const rows = tokens + 1;
  const forAsker = 2 * rows * width + 2 * width * width + 2 * width * feedForward;
  return (layers - 1) * rows * (forAsker + 2 * width * width) + forAsker + width;
}

export function tableBytes(shape: ModelShape, windows: number): number {
  return windows * tableRows(shape) * 4 * shape.width * 4;
}

export function checkShape({ width, heads, feedForward }: ModelShape): void {
  if ([width / heads, feedForward].some((size) => size % 4 !== 0)) throw doesNotFit(`A model of width ${width}`);
}

/** Where tokens are threads, a workgroup must hold all those of the full montage. */
export function threadsFor(
  { tokens, width }: ModelShape,
  limits: Pick<GPUSupportedLimits, 'maxComputeInvocationsPerWorkgroup' | 'maxComputeWorkgroupStorageSize'>,
): number {
  const threads = Math.ceil((tokens + 1) / 64) * 64;
  if (threads > limits.maxComputeInvocationsPerWorkgroup || threads * width * 8 > limits.maxComputeWorkgroupStorageSize)
    throw doesNotFit(`A model of ${tokens} tokens and width ${width}`);
  return threads;
}

/** How many windows can share a token table, and one design's dispatch. */
export function windowsInPart(shape: ModelShape): number {
  return Math.floor(
    Math.min(PART_WINDOWS, BINDING_BYTES / tableBytes(shape, 1), DISPATCH_MULTIPLY_ADDS / mostMultiplyAdds(shape)),
  );
}

/** From what one design takes: the operations of its longest dispatch, and the numbers of its largest buffer. */
export function designsInBatch(operations: number, numbers: number): number {
  const designs = Math.min(BATCH_DESIGNS, DISPATCH_MULTIPLY_ADDS / operations, BINDING_BYTES / (4 * numbers));
  if (designs < 1) throw doesNotFit('A study of so many windows');
  return Math.floor(designs);
}
