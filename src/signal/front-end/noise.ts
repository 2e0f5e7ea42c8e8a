// What an electrode adds to its signal. Each sample follows from a key and its place in time, whatever is read around it.

import { deviation, mean } from 'd3-array';
import memoizeOne from 'memoize-one';
import { gaussian, seededRandom } from '../../stats/random.ts';

/** The band within which noise is stated. */
const [LOW_HZ, HIGH_HZ] = [0.5, 40];

/** Drift is level below about half the inverse of this. */
const SLOWEST_SECONDS = 8;

const normals = memoizeOne(() => {
  const random = seededRandom(0, 'normals');
  const drawn = Float32Array.from({ length: 2 ** 16 }, () => gaussian(random));
  const centre = mean(drawn)!;
  const spread = deviation(drawn)!;
  return drawn.map((value) => (value - centre) / spread);
});

/** Adds independent normal numbers, each picked by a hash of the key and its index (Wellons's lowbias32, keyed twice). */
function addNormals(to: Float32Array, first: number, key: number, spread: number): void {
  const stock = normals();
  const second = Math.imul(key, 0x9e3779b9);
  const start = (first + key) | 0;
  for (let i = 0; i < to.length; i++) {
    let hash = (start + i) | 0;
    hash = Math.imul(hash ^ (hash >>> 16), 0x7feb352d) ^ second;
    hash = Math.imul(hash ^ (hash >>> 15), 0x846ca68b);
    to[i] += spread * stock[hash >>> 16];
  }
}

/** `first` is the index of the first sample since the recording began. */
type Source = (to: Float32Array, first: number, rateHz: number, key: number, rmsUv: number) => void;

export const addWhite: Source = (to, first, rateHz, key, rmsUv) =>
  addNormals(to, first, key, rmsUv * Math.sqrt(rateHz / 2 / (HIGH_HZ - LOW_HZ)));

/**
 * Noise whose power falls as 1/f: equal white noises at every halving of the rate, joined by straight lines (after Voss
 * 1978). At unit variance their density is 2 / (3 f ln 2).
 */
export const addDrift: Source = (to, first, rateHz, key, rmsUv) => {
  const spread = rmsUv / Math.sqrt((2 / (3 * Math.LN2)) * Math.log(HIGH_HZ / LOW_HZ));
  const addOctave = (own: Float32Array, start: number, octave: number): void => {
    // The fastest also stands for those above the rate.
    addNormals(own, start, Math.imul(key, 2 * octave + 3), octave === 0 ? spread * Math.sqrt(1.5) : spread);
    if (2 ** octave >= SLOWEST_SECONDS * rateHz) return;
    const slower = new Float32Array((own.length >> 1) + 2);
    addOctave(slower, Math.floor(start / 2), octave + 1);
    for (let i = 0, at = start & 1; i < own.length; i++, at++) own[i] += (slower[at >> 1] + slower[(at + 1) >> 1]) / 2;
  };
  addOctave(to, first, 0);
};

/** A sine whose phase is the electrode's own. The filter before the converter removes one above half the rate. */
export function addHum(mainsHz: number, ...[to, first, rateHz, key, rmsUv]: Parameters<Source>): void {
  if (2 * mainsHz >= rateHz) return;
  const step = (2 * Math.PI * mainsHz) / rateHz;
  const phase = first * step + (2 * Math.PI * key) / 2 ** 32;
  const twiceCosine = 2 * Math.cos(step);
  let before = Math.SQRT2 * rmsUv * Math.sin(phase - step);
  let now = Math.SQRT2 * rmsUv * Math.sin(phase);
  for (let i = 0; i < to.length; i++) {
    to[i] += now;
    const next = twiceCosine * now - before;
    before = now;
    now = next;
  }
}
