// AssemblyScript. The measures of four frames at once, one to a lane. ../plain-features.ts says plainly what they are, and
// ../frames.ts lays out the memory.

import { finish, log, plusWeighted, STORE, V } from '../../nn/assembly/vectors';
import { C, fourier, turnedIm, turnedRe } from './fourier';

/**
 * The addresses and sizes of a meter, in the order in which the host writes them. A signal's `part` is its first `bins`
 * bins, and then `stepSize` steps of both kinds.
 */
@unmanaged
class Meter {
  length: usize;
  /** Half of the frame's padded length, since the real frame is transformed as half as many complex numbers. */
  size: usize;
  bins: usize;
  stepBins: usize;
  stepSize: usize;
  bands: usize;
  rhythms: usize;
  /** The Hann window, scaled so that a bin's squared size is a density. */
  taper: usize;
  reversed: usize;
  turns: usize;
  halfTurns: usize;
  stepsReversed: usize;
  stepTurns: usize;
  /** For each bin, the factors of the fast and of the slow step. */
  lags: usize;
  /** For each band and then each rhythm: its first bin, its number of bins, and their shares. */
  shares: usize;
  scratch: usize;
}

function sampleOfEach(a: usize, b: usize, c: usize, d: usize, at: usize): v128 {
  let x = v128.load32_zero(a + at);
  x = v128.load32_lane(b + at, x, 1);
  x = v128.load32_lane(c + at, x, 2);
  return v128.load32_lane(d + at, x, 3);
}

/** Makes a signal's part from the four frames of samples that start at these addresses. */
export function transform(address: usize, part: usize, first: usize, second: usize, third: usize, fourth: usize): void {
  const meter = changetype<Meter>(address);
  const length = meter.length;
  const size = meter.size;
  const data = meter.scratch;
  const frame = data + size * C;
  // Taking the first sample off at once keeps an amplifier's offset from costing digits.
  const offset = sampleOfEach(first, second, third, fourth, 0);
  let sum = f32x4.splat(0);
  for (let i: usize = 0; i < length; i++) {
    const x = f32x4.sub(inline.always(sampleOfEach(first, second, third, fourth, 4 * i)), offset);
    v128.store(frame + i * V, x);
    sum = f32x4.add(sum, x);
  }
  const mean = f32x4.div(sum, f32x4.splat(f32(length)));
  if (length < 2 * size) memory.fill(data, 0, size * C);
  for (let i: usize = 0, taper = meter.taper, reversed = meter.reversed; i < length; i++) {
    const x = f32x4.mul(f32x4.sub(v128.load(frame + i * V), mean), v128.load32_splat(taper + 4 * i));
    v128.store(data + load<u32>(reversed + 4 * (i >> 1)) * C + (i & 1) * V, x);
  }
  fourier(data, size, meter.turns);

  // The even samples went in as the real parts and the odd ones as the imaginary, and are now told apart.
  for (let bin: usize = 0; bin < meter.bins; bin++) {
    const a = data + (bin & (size - 1)) * C;
    const b = data + ((size - bin) & (size - 1)) * C;
    v128.store(frame, f32x4.add(v128.load(a, 16), v128.load(b, 16)));
    v128.store(frame, f32x4.sub(v128.load(b), v128.load(a)), 16);
    const re = f32x4.add(f32x4.add(v128.load(a), v128.load(b)), turnedRe(frame, meter.halfTurns + 8 * bin));
    const im = f32x4.add(f32x4.sub(v128.load(a, 16), v128.load(b, 16)), turnedIm(frame, meter.halfTurns + 8 * bin));
    v128.store(part + bin * C, re);
    v128.store(part + bin * C, im, 16);
  }
  if (meter.stepSize) writeSteps(meter, part);
}

/** One transform gives both kinds of step, as its real and its imaginary part. It runs forward on the mirrored bins. */
function writeSteps(meter: Meter, part: usize): void {
  const steps = part + meter.bins * C;
  memory.fill(steps, 0, meter.stepSize * C);
  for (let bin: usize = 1; bin <= meter.stepBins; bin++) {
    const z = part + bin * C;
    const lags = meter.lags + 16 * bin;
    const fastRe = turnedRe(z, lags);
    const fastIm = turnedIm(z, lags);
    const slowRe = turnedRe(z, lags + 8);
    const slowIm = turnedIm(z, lags + 8);
    const up = steps + load<u32>(meter.stepsReversed + 4 * (meter.stepSize - bin)) * C;
    const down = steps + load<u32>(meter.stepsReversed + 4 * bin) * C;
    v128.store(up, f32x4.sub(fastRe, slowIm));
    v128.store(up, f32x4.add(fastIm, slowRe), 16);
    v128.store(down, f32x4.add(fastRe, slowIm));
    v128.store(down, f32x4.sub(slowRe, fastIm), 16);
  }
  fourier(steps, meter.stepSize, meter.stepTurns);
}

/** `terms` are pairs of a part's address and its weight. It goes on to a whole number of four complex numbers. */
export function sumParts(terms: usize, count: usize, to: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 4 * C) {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    let s6 = s0;
    let s7 = s0;
    for (let term = terms; term < terms + 8 * count; term += 8) {
      const weight = v128.load32_splat(term, 4);
      const low = load<u32>(term) + at;
      const high = low + 4 * V;
      s0 = plusWeighted(s0, v128.load(low), weight);
      s1 = plusWeighted(s1, v128.load(low, 16), weight);
      s2 = plusWeighted(s2, v128.load(low, 32), weight);
      s3 = plusWeighted(s3, v128.load(low, 48), weight);
      s4 = plusWeighted(s4, v128.load(high), weight);
      s5 = plusWeighted(s5, v128.load(high, 16), weight);
      s6 = plusWeighted(s6, v128.load(high, 32), weight);
      s7 = plusWeighted(s7, v128.load(high, 48), weight);
    }
    inline.always(finish(to + at, s0, s1, s2, s3, STORE));
    inline.always(finish(to + at + 4 * V, s4, s5, s6, s7, STORE));
  }
}

/** From the sums of a kind of step's powers to its log kurtosis and its skewness. */
function writeShape(squares: v128, cubes: v128, fourths: v128, points: v128, floor: v128, to: usize): void {
  const share = f32x4.div(f32x4.splat(1), squares);
  v128.store(to, log(plusWeighted(floor, f32x4.mul(points, share), f32x4.mul(fourths, share))));
  v128.store(to, f32x4.mul(f32x4.mul(cubes, share), f32x4.sqrt(f32x4.mul(points, share))), 16);
}

/** Writes the shape of each kind of step in `a x + b y`. Dividing by the power keeps fourth powers within a float's range. */
function writeMoments(
  x: usize,
  y: usize,
  a: v128,
  b: v128,
  bytes: usize,
  power: v128,
  points: v128,
  floor: v128,
  to: usize,
): void {
  const scale = f32x4.div(f32x4.splat(1), f32x4.sqrt(power));
  a = f32x4.mul(a, scale);
  b = f32x4.mul(b, scale);
  let fastSquares = f32x4.div(floor, power);
  let slowSquares = fastSquares;
  let fastCubes = f32x4.splat(0);
  let fastFourths = fastCubes;
  let slowCubes = fastCubes;
  let slowFourths = fastCubes;
  for (const end = x + bytes; x < end; x += C, y += C) {
    const fast = plusWeighted(f32x4.mul(v128.load(x), a), v128.load(y), b);
    const slow = plusWeighted(f32x4.mul(v128.load(x, 16), a), v128.load(y, 16), b);
    const fastSquare = f32x4.mul(fast, fast);
    const slowSquare = f32x4.mul(slow, slow);
    fastSquares = f32x4.add(fastSquares, fastSquare);
    fastCubes = plusWeighted(fastCubes, fastSquare, fast);
    fastFourths = plusWeighted(fastFourths, fastSquare, fastSquare);
    slowSquares = f32x4.add(slowSquares, slowSquare);
    slowCubes = plusWeighted(slowCubes, slowSquare, slow);
    slowFourths = plusWeighted(slowFourths, slowSquare, slowSquare);
  }
  inline.always(writeShape(fastSquares, fastCubes, fastFourths, points, floor, to));
  inline.always(writeShape(slowSquares, slowCubes, slowFourths, points, floor, to + 2 * V));
}

/** Writes the measures of one channel, a weighted sum of parts, to four frames that lie `stride` bytes apart. */
export function measure(
  address: usize,
  terms: usize,
  termCount: usize,
  points: f32,
  floorOfEach: f32,
  to: usize,
  stride: usize,
): void {
  const meter = changetype<Meter>(address);
  const floor = f32x4.splat(floorOfEach);
  const bytes = (meter.bins + meter.stepSize) * C;
  const density = meter.scratch + bytes;
  const columns = density + meter.bins * V;
  // Nearly every channel has one or two terms, and those are summed as they are read.
  let x = usize(load<u32>(terms));
  let a = v128.load32_splat(terms, 4);
  if (termCount > 2) {
    sumParts(terms, termCount, (x = meter.scratch), bytes);
    a = f32x4.splat(1);
  }
  let y = termCount == 2 ? usize(load<u32>(terms, 8)) : x;
  const b = termCount == 2 ? v128.load32_splat(terms, 12) : f32x4.splat(0);
  let power = floor;
  for (let at = density; at < columns; at += V, x += C, y += C) {
    const re = plusWeighted(f32x4.mul(v128.load(x), a), v128.load(y), b);
    const im = plusWeighted(f32x4.mul(v128.load(x, 16), a), v128.load(y, 16), b);
    const square = plusWeighted(f32x4.mul(re, re), im, im);
    v128.store(at, square);
    power = f32x4.add(power, square);
  }

  const moments = columns + meter.bands * V;
  const rhythms = meter.stepSize ? moments + 4 * V : moments;
  const end = rhythms + meter.rhythms * V;
  let shares = meter.shares;
  let total = f32x4.splat(0);
  for (let column = columns; column < end; column += V) {
    if (column == moments) column = rhythms;
    if (column == end) break;
    let mean = floor;
    let at = density + load<u32>(shares) * V;
    const last = shares + 8 + 4 * load<u32>(shares, 4);
    for (shares += 8; shares < last; shares += 4, at += V)
      mean = plusWeighted(mean, v128.load(at), v128.load32_splat(shares));
    if (column >= rhythms) total = f32x4.add(total, mean);
    v128.store(column, mean);
  }
  for (let at = columns; at < moments; at += V) v128.store(at, inline.always(log(v128.load(at))));
  if (meter.stepSize) writeMoments(x, y, a, b, meter.stepSize * C, power, f32x4.splat(points), floor, moments);
  total = f32x4.div(f32x4.splat(1), total);
  for (let at = rhythms; at < end; at += V) v128.store(at, f32x4.mul(v128.load(at), total));

  for (let at = columns; at < end; at += V, to += 4) {
    const x = v128.load(at);
    v128.store32_lane(to, x, 0);
    v128.store32_lane(to + stride, x, 1);
    v128.store32_lane(to + 2 * stride, x, 2);
    v128.store32_lane(to + 3 * stride, x, 3);
  }
}

/** The mean over some frames, whose addresses are listed, of each of their `bytes / 4` measures. */
export function writeMeans(frames: usize, count: usize, bytes: usize, to: usize): void {
  memory.copy(to, load<u32>(frames), bytes);
  for (let frame: usize = 1; frame < count; frame++) {
    for (let at = to, x = load<u32>(frames + 4 * frame); at < to + bytes; at += V, x += V)
      v128.store(at, f32x4.add(v128.load(at), v128.load(x)));
  }
  for (let at = to; at < to + bytes; at += V) v128.store(at, f32x4.div(v128.load(at), f32x4.splat(f32(count))));
}

/** The log spread, and then the log change over `lag` frames, of the four measures at `offset`. */
export function writeCourse(
  frames: usize,
  count: usize,
  offset: usize,
  means: usize,
  lag: usize,
  floor: f32,
  to: usize,
): void {
  const mean = v128.load(means + offset);
  let squares = f32x4.splat(0);
  let steps = squares;
  for (let frame: usize = 0; frame < count; frame++) {
    const x = v128.load(load<u32>(frames + 4 * frame) + offset);
    squares = plusWeighted(squares, f32x4.sub(x, mean), f32x4.sub(x, mean));
    if (frame >= lag)
      steps = f32x4.add(steps, f32x4.abs(f32x4.sub(x, v128.load(load<u32>(frames + 4 * (frame - lag)) + offset))));
  }
  const spread = f32x4.sqrt(f32x4.div(squares, f32x4.splat(f32(count))));
  const change = f32x4.div(steps, f32x4.splat(count > lag ? f32(count - lag) : 1));
  v128.store(to, log(f32x4.add(spread, f32x4.splat(floor))));
  v128.store(to, log(f32x4.add(change, f32x4.splat(floor))), 16);
}
