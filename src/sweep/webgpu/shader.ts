import { cross, range, sum } from 'd3-array';
import { GAP_FLOOR, type Model, type ModelShape, NORM_EPSILON } from '../../model/weights.ts';
import { denseWeights, tableRows } from '../token-table.ts';
import { PLAIN_THREADS } from './limits.ts';
import { summandFloats } from './shared-terms.ts';

const LAYER_PARTS = ['query', 'key', 'value', 'merge', 'expand', 'contract'];
const ACTIVATIONS = {
  relu: 'max(x, vec4f(0.0))',
  gelu: 'x / (1.0 + exp(min(-x * (1.5957692 + 0.07135482 * x * x), vec4f(30.0))))',
};

/** The output layer W as the dense layer W'W. Its bias cancels in every distance. */
function outputSquared({ shape: { width, outputs }, weights }: Model): number[] {
  const kernel = weights['output.kernel'];
  const entry = (from: number, to: number): number =>
    sum(range(outputs), (o) => kernel[from * outputs + o] * kernel[to * outputs + o]);
  return [...Array<number>(width).fill(0), ...cross(range(width), range(width), entry)];
}

/** Each dense layer's bias and then its kernel, layer after layer, and last the class token. */
export function shaderWeights(model: Model): Float32Array<ArrayBuffer> {
  const layers = cross(range(model.shape.layers), LAYER_PARTS, (layer, part) =>
    denseWeights(model, `${layer}.${part}`),
  );
  return Float32Array.from([
    ...layers.flatMap(({ kernel, bias }) => [...bias, ...kernel]),
    ...outputSquared(model),
    ...model.weights.classToken,
  ]);
}

/** A dense layer between two sizes, counted in vectors of four, whose weights start at `at`. */
const denseFunction = (name: string, from: string, to: string): string => /* wgsl */ `
fn ${name}(at: u32, x: array<vec4f, ${from}>) -> array<vec4f, ${to}> {
  var y: array<vec4f, ${to}>;
  for (var o = 0u; o < ${to}; o++) {
    var sum = weights[at + o];
    for (var i = 0u; i < ${from}; i++) {
      let w = at + (1u + 4u * i) * ${to} + o;
      sum += mat4x4f(weights[w], weights[w + ${to}], weights[w + 2u * ${to}], weights[w + 3u * ${to}]) * x[i];
    }
    y[o] = sum;
  }
  return y;
}`;

/**
 * Attention is a sum of shared terms, so a thread is one window under one design and needs no barrier. Neighbouring
 * threads are designs, which read the same window's rows.
 */
const embedBySummands = (shape: ModelShape): string => /* wgsl */ `
const SUMMAND = ${summandFloats(shape) / 4}u;
@group(0) @binding(2) var<storage, read> summands: array<array<vec4f, SUMMAND>>;

@compute @workgroup_size(${PLAIN_THREADS})
fn embed(@builtin(global_invocation_id) id: vec3u) {
  let list = id.x * (TABLE_ROWS + 1u);
  if (list >= arrayLength(&rowLists) || rowLists[list] == 0u) { return; }
  var sum: array<vec4f, SUMMAND>;
  for (var token = 1u; token <= rowLists[list]; token++) {
    let row = id.y * TABLE_ROWS + rowLists[list + token];
    for (var i = 0u; i < SUMMAND; i++) { sum[i] += summands[row][i]; }
  }
  var classToken: Row;
  var attended: Row;
  for (var i = 0u; i < WIDTH; i++) {
    classToken[i] = weights[LAYER + SQUARE + i];
    attended[i] = sum[i] / sum[WIDTH + i / 4u][i % 4u];
  }
  emit(id.x, id.y, normalise(finishLayer(0u, classToken, attended)));
}`;

/**
 * A thread is one token of one window under one design, and a workgroup holds as many windows as fit. Keys and values
 * meet in workgroup memory, and nothing else leaves the thread.
 */
const embedByTokens = (threads: number): string => /* wgsl */ `
const THREADS = ${threads}u;
@group(0) @binding(2) var<storage, read> tokenTable: array<Row>;
var<workgroup> keys: array<Row, THREADS>;
var<workgroup> values: array<Row, THREADS>;

// A running maximum lets the softmax take one pass (Milakov and Gimelshein 2018).
fn attend(query: Row, first: u32, count: u32) -> Row {
  var mixed: Row;
  for (var head = 0u; head < WIDTH; head += HEAD) {
    var largest = -1e30;
    var total = 0.0;
    for (var other = first; other < first + count; other++) {
      var score = 0.0;
      for (var i = head; i < head + HEAD; i++) { score += dot(query[i], keys[other][i]); }
      let newLargest = max(largest, score);
      let fade = exp(max(largest - newLargest, -60.0));
      let weight = exp(max(score - newLargest, -60.0));
      total = total * fade + weight;
      for (var i = head; i < head + HEAD; i++) { mixed[i] = mixed[i] * fade + weight * values[other][i]; }
      largest = newLargest;
    }
    for (var i = head; i < head + HEAD; i++) { mixed[i] /= total; }
  }
  return mixed;
}

@compute @workgroup_size(THREADS)
fn embed(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let list = group.y * (TABLE_ROWS + 1u);
  let count = rowLists[list];
  let windowsInGroup = THREADS / count;
  let slot = thread / count;
  let token = thread % count;
  let window = group.x * windowsInGroup + slot;
  // Idle threads stay to the end, because every thread must reach the barriers.
  let busy = slot < windowsInGroup && window < part.windows;
  let entry = 4u * (min(window, part.windows - 1u) * TABLE_ROWS + rowLists[list + 1u + token]);

  var x = tokenTable[entry];
  for (var layer = 0u; layer < LAYERS; layer++) {
    let at = layer * LAYER;
    let asks = busy && (token == 0u || layer + 1u < LAYERS);
    var query: Row;
    if (layer == 0u) {
      query = tokenTable[entry + 1u];
      keys[thread] = tokenTable[entry + 2u];
      values[thread] = tokenTable[entry + 3u];
    } else if (busy) {
      let normed = normalise(x);
      if (asks) { query = square(at, normed); }
      keys[thread] = square(at + SQUARE, normed);
      values[thread] = square(at + 2u * SQUARE, normed);
    }
    workgroupBarrier();
    if (asks) { x = finishLayer(at, x, attend(query, slot * count, count)); }
    workgroupBarrier();
  }
  if (busy && token == 0u) { emit(group.y, window, normalise(x)); }
}`;

/**
 * The WGSL source for a model's sizes. `embed` runs on the support, then `drawBoundaries`, and then `embed` on the queries.
 * It reads summands, or with a number of threads, a token table.
 */
export function shaderSource(shape: ModelShape, threads: number | null): string {
  return /* wgsl */ `
// Sizes are in vectors of four floats.
const WIDTH = ${shape.width / 4}u;
const HEAD = ${shape.width / shape.heads / 4}u;
const HIDDEN = ${shape.feedForward / 4}u;
const LAYERS = ${shape.layers}u;
const TABLE_ROWS = ${tableRows(shape)}u;
const SQUARE = (1u + 4u * WIDTH) * WIDTH;
const EXPAND = (1u + 4u * WIDTH) * HIDDEN;
const LAYER = 4u * SQUARE + EXPAND + (1u + 4u * HIDDEN) * WIDTH;

alias Row = array<vec4f, WIDTH>;

// Some windows of one pass. The first has that place in the support, negatives first, or among the columns.
struct Part { windows: u32, first: u32, isSupport: u32, negatives: u32, positives: u32, columns: u32 }
struct Boundary { midpoint: Row, direction: Row }

@group(0) @binding(0) var<uniform> part: Part;
@group(0) @binding(1) var<storage, read> weights: array<vec4f>;
@group(0) @binding(3) var<storage, read> rowLists: array<u32>;
@group(0) @binding(4) var<storage, read_write> support: array<Row>;
@group(0) @binding(5) var<storage, read_write> boundaries: array<Boundary>;
@group(0) @binding(6) var<storage, read_write> logits: array<f32>;
${denseFunction('square', 'WIDTH', 'WIDTH')}
${denseFunction('expand', 'WIDTH', 'HIDDEN')}
${denseFunction('contract', 'HIDDEN', 'WIDTH')}

fn activate(x: vec4f) -> vec4f { return ${ACTIVATIONS[shape.activation]}; }

fn add(a: Row, b: Row) -> Row {
  var sum: Row;
  for (var i = 0u; i < WIDTH; i++) { sum[i] = a[i] + b[i]; }
  return sum;
}

fn normalise(x: Row) -> Row {
  var y: Row;
  var mean = 0.0;
  var variance = 0.0;
  for (var i = 0u; i < WIDTH; i++) { mean += dot(x[i], vec4f(0.25 / f32(WIDTH))); }
  for (var i = 0u; i < WIDTH; i++) {
    y[i] = x[i] - mean;
    variance += dot(y[i], y[i]) * (0.25 / f32(WIDTH));
  }
  for (var i = 0u; i < WIDTH; i++) { y[i] *= inverseSqrt(variance + ${NORM_EPSILON}); }
  return y;
}

fn finishLayer(at: u32, before: Row, attended: Row) -> Row {
  let x = add(before, square(at + 3u * SQUARE, attended));
  var hidden = expand(at + 4u * SQUARE, normalise(x));
  for (var i = 0u; i < HIDDEN; i++) { hidden[i] = activate(hidden[i]); }
  return add(x, contract(at + 4u * SQUARE + EXPAND, hidden));
}

fn emit(design: u32, window: u32, x: Row) {
  if (part.isSupport == 1u) {
    support[design * (part.negatives + part.positives) + part.first + window] = x;
    return;
  }
  var logit = 0.0;
  for (var i = 0u; i < WIDTH; i++) { logit += dot(x[i] - boundaries[design].midpoint[i], boundaries[design].direction[i]); }
  logits[design * part.columns + part.first + window] = logit;
}
${threads ? embedByTokens(threads) : embedBySummands(shape)}

fn meanOfSupport(first: u32, count: u32) -> Row {
  var sum: Row;
  for (var window = first; window < first + count; window++) { sum = add(sum, support[window]); }
  for (var i = 0u; i < WIDTH; i++) { sum[i] /= f32(count); }
  return sum;
}

// The logit of x is (x - midpoint) . 2 W'W (positive - negative) / gap, so the output layer W runs once a design.
@compute @workgroup_size(${PLAIN_THREADS})
fn drawBoundaries(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&boundaries)) { return; }
  let first = id.x * (part.negatives + part.positives);
  let negative = meanOfSupport(first, part.negatives);
  let positive = meanOfSupport(first + part.negatives, part.positives);
  var between: Row;
  for (var i = 0u; i < WIDTH; i++) { between[i] = positive[i] - negative[i]; }
  let direction = square(LAYERS * LAYER, between);
  var gap = f32(${GAP_FLOOR});
  for (var i = 0u; i < WIDTH; i++) { gap += dot(between[i], direction[i]); }
  for (var i = 0u; i < WIDTH; i++) {
    boundaries[id.x].midpoint[i] = 0.5 * (negative[i] + positive[i]);
    boundaries[id.x].direction[i] = 2.0 / gap * direction[i];
  }
}`;
}
