// AssemblyScript. The encoder and the prototype classifier, fused, for a group of four windows under many designs.
// The host lays out the memory; see ../engine.ts and ../pack-weights.ts.

import { keepColumns, keepWeights, listLive } from './live-units';
import { addSummands, writeSummands } from './lone-layer';
import {
  ADD,
  copy,
  dense,
  dot,
  exp,
  exponentiate,
  gelu,
  mix,
  normalise,
  plusWeighted,
  RELU,
  STORE,
  V,
} from '../../../nn/assembly/vectors';

/** Designs whose class tokens are finished together, which hides each one's waits and still fits the first-level cache. */
const TOGETHER = 8;

// The model's sizes. Those of type usize are in bytes.
let layers = 0;
let heads = 0;
let tableRows = 0;
let width: usize = 0;
let headSize: usize = 0;
let feedForward: usize = 0;
let outputs: usize = 0;
let epsilon: f32 = 0;
let isGelu = false;

// Scratch space, a row for each token of the current design.
let stream: usize = 0;
let normed: usize = 0;
let projected: usize = 0;
let hidden: usize = 0;
let scores: usize = 0;
let tablePicks: usize = 0;
let plainPicks: usize = 0;
let liveUnits: usize = 0;
let liveWeights: usize = 0;
// And a row for the class token of each of the designs that go together.
let classStream: usize = 0;
let classNormed: usize = 0;

/** Sets the sizes and takes scratch space from `free` on. Returns the first address that it leaves free. */
export function configure(
  layerCount: i32,
  headCount: i32,
  widthCount: i32,
  feedForwardCount: i32,
  outputCount: i32,
  rowCount: i32,
  normEpsilon: f32,
  usesGelu: bool,
  free: usize,
): usize {
  layers = layerCount;
  heads = headCount;
  tableRows = rowCount;
  width = usize(widthCount) * V;
  headSize = width / usize(heads);
  feedForward = usize(feedForwardCount) * V;
  outputs = usize(outputCount) * V;
  epsilon = normEpsilon;
  isGelu = usesGelu;
  // A dense layer writes whole blocks of eight, so each area has that much to spare.
  const rows = usize(rowCount);
  const spare = 8 * V;
  stream = free;
  normed = stream + rows * width + spare;
  projected = normed + rows * width + spare;
  hidden = projected + (rows + 1) * 3 * width + spare;
  scores = hidden + max<usize>(rows, TOGETHER) * (max(feedForward, outputs) + spare);
  classStream = scores + rows * V;
  classNormed = classStream + TOGETHER * width;
  liveUnits = classNormed + TOGETHER * width;
  liveWeights = liveUnits + feedForward + spare;
  tablePicks = liveWeights + ((feedForward + spare) * usize(widthCount)) / 4;
  plainPicks = tablePicks + rows * V;
  for (let row: usize = 0; row < rows; row++) store<u32>(plainPicks + row * 4, row * V);
  return plainPicks + rows * V;
}

/**
 * Stores the first layer's attention numerators, `[rows, heads, rows]`, which no design changes. They are relative to
 * the class token's, since every design has that one and other electrodes must not touch even the rounding. Returns
 * false if one would overflow; the group then does without.
 */
export function cacheAttention(table: usize, cache: usize): bool {
  if (layers == 1) return writeSummands(table, tableRows, width, headSize, cache);
  const end = table + usize(tableRows) * 4 * width;
  for (let asker = table; asker < end; asker += 4 * width) {
    for (let head: usize = 0; head < width; head += headSize) {
      const base = dot(asker + width + head, table + 2 * width + head, headSize);
      for (let other = table; other < end; other += 4 * width, cache += V) {
        const score = f32x4.sub(dot(asker + width + head, other + 2 * width + head, headSize), base);
        if (v128.any_true(f32x4.gt(score, f32x4.splat(60)))) return false;
        v128.store(cache, exp(score));
      }
    }
  }
  return true;
}

/** Attention among `count` rows of query, key and value in `projected`, into `normed`. */
function attend(count: i32, cache: usize): void {
  const stride = 3 * width;
  for (let asker: usize = 0; asker < usize(count); asker++) {
    let cached = cache + load<u32>(tablePicks + asker * 4) * usize(heads * tableRows);
    for (let head: usize = 0; head < width; head += headSize, cached += usize(tableRows) * V) {
      const values = projected + 2 * width + head;
      const to = normed + asker * width + head;
      if (cache) {
        mix(cached, tablePicks, count, values, stride, headSize, to);
        continue;
      }
      for (let other: usize = 0; other < usize(count); other++) {
        const score = dot(projected + asker * stride + head, projected + other * stride + width + head, headSize);
        v128.store(scores + other * V, score);
      }
      exponentiate(scores, count);
      mix(scores, plainPicks, count, values, stride, headSize, to);
    }
  }
}

/**
 * The last layer's attention, which only the class token needs. Moving the key layer onto its one query, and the value
 * layer past the weighted mean, spares both layers for every other token.
 */
function attendFromClassToken(weights: usize, count: i32, to: usize): void {
  const query = projected;
  const probe = query + width;
  const mean = probe + width;
  const result = mean + width;
  weights = dense(weights, normed, 0, width, query, 0, width, 1, STORE);
  for (let head: usize = 0; head < width; head += headSize) {
    weights = dense(weights, query + head, 0, headSize, probe, 0, width, 1, STORE);
    for (let row: usize = 0; row < usize(count); row++)
      v128.store(scores + row * V, dot(probe, normed + row * width, width));
    exponentiate(scores, count);
    mix(scores, plainPicks, count, normed, width, width, mean);
    weights = dense(weights, mean, 0, width, result + head, 0, headSize, 1, STORE);
  }
  copy(result, to, width);
}

/** Adds the feed-forward block of the rows in `normed` to `count` rows of the stream. */
function feed(weights: usize, stream: usize, normed: usize, count: i32): usize {
  const stride = feedForward + 8 * V;
  weights = dense(weights, normed, width, width, hidden, stride, feedForward, count, isGelu ? STORE : RELU);
  if (isGelu) {
    for (let row = hidden; row < hidden + usize(count) * stride; row += stride) {
      for (let at = row; at < row + feedForward; at += V) v128.store(at, gelu(v128.load(at)));
    }
    return dense(weights, hidden, stride, feedForward, stream, width, width, count, ADD);
  }
  const end = listLive(hidden, stride, feedForward, count, liveUnits);
  keepColumns(hidden, stride, count, liveUnits, end);
  weights = keepWeights(weights, feedForward, width, liveUnits, end, liveWeights);
  dense(liveWeights, hidden, stride, 4 * (end - liveUnits), stream, width, width, count, ADD);
  return weights;
}

/** Takes one design up to the last layer's attention, and leaves its class token at offset `place` of the class rows. */
function gather(weights: usize, table: usize, cache: usize, rowList: usize, place: usize): void {
  if (layers == 1 && cache) {
    addSummands(cache, rowList, width, classNormed + place);
    return;
  }
  const count = load<i32>(rowList);
  const skipped = cache ? 2 * width : 0;
  for (let i: usize = 0; i < usize(count); i++) {
    const row = usize(load<u32>(rowList + i * 4, 4));
    store<u32>(tablePicks + i * 4, row * V);
    copy(table + row * 4 * width, stream + i * width, width);
    if (layers > 1)
      copy(table + row * 4 * width + width + skipped, projected + i * 3 * width + skipped, 3 * width - skipped);
  }
  for (let layer = 0; layer < layers - 1; layer++) {
    if (layer > 0) {
      normalise(stream, normed, width, count, epsilon);
      weights = dense(weights, normed, width, width, projected, 3 * width, 3 * width, count, STORE);
    }
    attend(count, layer == 0 ? cache : 0);
    weights = dense(weights, normed, width, width, stream, width, width, count, ADD);
    normalise(stream, normed, width, count, epsilon);
    weights = feed(weights, stream, normed, count);
  }
  normalise(stream, normed, width, count, epsilon);
  attendFromClassToken(weights, count, classNormed + place);
  if (layers > 1) centre(stream, classStream + place);
}

function centre(from: usize, to: usize): void {
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < width; at += V) sum = f32x4.add(sum, v128.load(from + at));
  const mean = f32x4.mul(sum, f32x4.splat(f32(V) / f32(width)));
  for (let at: usize = 0; at < width; at += V) v128.store(to + at, f32x4.sub(v128.load(from + at), mean));
}

/** What normalises a row whose mean is zero. */
function scaleOf(row: usize): v128 {
  const variance = plusWeighted(
    f32x4.splat(epsilon),
    inline.always(dot(row, row, width)),
    f32x4.splat(f32(V) / f32(width)),
  );
  return f32x4.div(f32x4.splat(1), f32x4.sqrt(variance));
}

/**
 * Leaves each design's class token in `classStream`, not yet normalised. The tail's weights keep every row's mean at zero,
 * and in a lone layer their first bias holds the class token.
 */
function encode(body: usize, tail: usize, table: usize, cache: usize, rowLists: usize, designs: i32): void {
  for (let design: usize = 0; design < usize(designs); design++)
    gather(body, table, cache, rowLists + design * usize(tableRows + 1) * 4, design * width);
  tail = dense(tail, classNormed, width, width, classStream, width, width, designs, layers == 1 ? STORE : ADD);
  for (let row: usize = 0; row < usize(designs) * width; row += width) {
    const scale = inline.always(scaleOf(classStream + row));
    for (
      let from = classStream + row, to = classNormed + row, end = from + width;
      from < end;
      from += 4 * V, to += 4 * V
    ) {
      v128.store(to, f32x4.mul(v128.load(from), scale));
      v128.store(to, f32x4.mul(v128.load(from, 16), scale), 16);
      v128.store(to, f32x4.mul(v128.load(from, 32), scale), 32);
      v128.store(to, f32x4.mul(v128.load(from, 48), scale), 48);
    }
  }
  feed(tail, classStream, classNormed, designs);
}

/**
 * Adds four support windows of one class to that class's mean under each design. The means are `[designs, 2, width]`, and
 * `means` is the first design's. `shares` holds each window's weight in it.
 */
export function addSupport(
  body: usize,
  tail: usize,
  table: usize,
  cache: usize,
  rowLists: usize,
  designs: i32,
  means: usize,
  shares: usize,
): void {
  for (; designs > 0; designs -= TOGETHER, rowLists += TOGETHER * usize(tableRows + 1) * 4) {
    const count = min(designs, TOGETHER);
    encode(body, tail, table, cache, rowLists, count);
    for (let row = classStream; row < classStream + usize(count) * width; means += width) {
      const share = f32x4.mul(v128.load(shares), inline.always(scaleOf(row)));
      for (const end = row + width; row < end; row += 4 * V, means += 4 * V) {
        v128.store(means, plusWeighted(v128.load(means), v128.load(row), share));
        v128.store(means, plusWeighted(v128.load(means, 16), v128.load(row, 16), share), 16);
        v128.store(means, plusWeighted(v128.load(means, 32), v128.load(row, 32), share), 32);
        v128.store(means, plusWeighted(v128.load(means, 48), v128.load(row, 48), share), 48);
      }
    }
  }
}

function sumOfLanes(x: v128): v128 {
  x = f32x4.add(x, f32x4.shuffle(x, x, 1, 0, 3, 2));
  return f32x4.add(x, f32x4.shuffle(x, x, 2, 3, 0, 1));
}

/**
 * Replaces each design's two means by the midpoint's product with a direction, and that direction. The difference of
 * two squared distances is linear, and so is the output layer W: the logit of x is
 * `(x - midpoint) . 2 W'W (positive - negative) / gap`. The output layer therefore runs once a design, not once a window.
 */
export function drawBoundaries(output: usize, designs: i32, means: usize, gapFloor: f32): void {
  for (; designs > 0; designs--, means += 2 * width) {
    const direction = means + width;
    for (let at: usize = 0; at < width; at += V) {
      const negative = sumOfLanes(v128.load(means + at));
      const positive = sumOfLanes(v128.load(direction + at));
      v128.store(means + at, f32x4.mul(f32x4.add(negative, positive), f32x4.splat(0.5)));
      v128.store(direction + at, f32x4.sub(positive, negative));
    }
    const transposed = dense(output, direction, 0, width, hidden, 0, outputs, 1, STORE);
    let gap = f32x4.splat(gapFloor);
    for (let at = hidden; at < hidden + outputs; at += V) gap = plusWeighted(gap, v128.load(at), v128.load(at));
    dense(transposed, hidden, 0, outputs, direction, 0, width, 1, STORE);
    const scale = f32x4.div(f32x4.splat(2), gap);
    for (let at = direction; at < direction + width; at += V) v128.store(at, f32x4.mul(v128.load(at), scale));
    v128.store(means, dot(means, direction, width));
  }
}

/** Writes the calibrated logits of four query windows under each design, a design every `stride` bytes. */
export function classify(
  body: usize,
  tail: usize,
  table: usize,
  cache: usize,
  rowLists: usize,
  designs: i32,
  boundaries: usize,
  logits: usize,
  stride: usize,
): void {
  for (; designs > 0; designs -= TOGETHER, rowLists += TOGETHER * usize(tableRows + 1) * 4) {
    const count = min(designs, TOGETHER);
    encode(body, tail, table, cache, rowLists, count);
    for (let row = classStream; row < classStream + usize(count) * width; row += width, boundaries += 2 * width) {
      const along = f32x4.mul(inline.always(dot(row, boundaries + width, width)), inline.always(scaleOf(row)));
      v128.store(logits, f32x4.sub(along, v128.load(boundaries)));
      logits += stride;
    }
  }
}
