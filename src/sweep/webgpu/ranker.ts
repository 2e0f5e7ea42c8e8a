// The rank sums of AUC on the GPU. Each subject's windows of one class are sorted in short runs, and every window then
// finds its place in each run of the other class. The sums are whole numbers, so their order does not matter.

import { group, range, sum } from 'd3-array';
import { NOT_A_NUMBER, type Ranking, type SumsOf } from '../summarise.ts';
import { PLAIN_THREADS } from './limits.ts';
import type { Resources } from './resources.ts';

/** A run is sorted by comparing all of its pairs. Its sums fit 32 bits up to eight million windows. */
const RUN_WINDOWS = 256;

/** Windows of one subject and class, and the runs of the other class in the same cohort. */
interface Run {
  windows: number[];
  subject: number;
  label: number;
  rivals: [first: number, end: number];
}

export function runsOf({ labels, owners, cohorts }: Ranking): Run[] {
  const byKind = group(labels.keys(), (window) => 2 * owners[window] + labels[window]);
  const runs: Run[] = [];
  for (const subjects of cohorts) {
    const sides = [0, 1].map((label) =>
      subjects.flatMap((subject) => {
        const own = byKind.get(2 * subject + label) ?? [];
        return range(0, own.length, RUN_WINDOWS).map((at) => ({
          windows: own.slice(at, at + RUN_WINDOWS),
          subject,
          label,
        }));
      }),
    );
    const bounds = [0, sides[0].length, sides[0].length + sides[1].length].map((place) => runs.length + place);
    for (const run of sides.flat()) runs.push({ ...run, rivals: [bounds[1 - run.label], bounds[2 - run.label]] });
  }
  return runs;
}

/** The most comparisons that one dispatch makes for a design. */
export function comparisonsIn(runs: readonly Run[]): number {
  const searching = 2 * Math.log2(RUN_WINDOWS);
  return sum(
    runs,
    ({ windows: { length }, rivals: [first, end] }) => length * Math.max(length, (end - first) * searching),
  );
}

/** A thread is one window under one design. Windows are in the order of their runs. */
const shaderSource = (columns: number, windows: number, runs: number): string => /* wgsl */ `
const COLUMNS = ${columns}u;
const WINDOWS = ${windows}u;
// Two for each run, and then a flag for a score that is not finite.
const SUMS = ${2 * runs + 1}u;

struct Window { run: u32, firstColumn: u32, endColumn: u32 }
struct Run { first: u32, end: u32, subject: u32, firstRival: u32, endRival: u32 }

@group(0) @binding(0) var<storage, read> windows: array<Window>;
@group(0) @binding(1) var<storage, read> runs: array<Run>;
@group(0) @binding(2) var<storage, read> columns: array<u32>;
@group(0) @binding(3) var<storage, read> logits: array<f32>;
@group(0) @binding(4) var<storage, read_write> scores: array<f32>;
@group(0) @binding(5) var<storage, read_write> sorted: array<f32>;
@group(0) @binding(6) var<storage, read_write> sums: array<atomic<u32>>;

@compute @workgroup_size(${PLAIN_THREADS})
fn pool(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= WINDOWS) { return; }
  let own = windows[id.x];
  var score = 0.0;
  for (var i = own.firstColumn; i < own.endColumn; i++) { score += logits[id.y * COLUMNS + columns[i]]; }
  score /= f32(own.endColumn - own.firstColumn);
  // A compiler may assume that floats are finite, so the exponent's bits are read.
  if ((bitcast<u32>(score) & 0x7f800000u) == 0x7f800000u) { atomicStore(&sums[(id.y + 1u) * SUMS - 1u], 1u); }
  scores[id.y * WINDOWS + id.x] = score;
}

@compute @workgroup_size(${PLAIN_THREADS})
fn sort(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= WINDOWS) { return; }
  let run = runs[windows[id.x].run];
  let score = scores[id.y * WINDOWS + id.x];
  var place = run.first;
  for (var other = run.first; other < run.end; other++) {
    let theirs = scores[id.y * WINDOWS + other];
    place += u32(theirs < score || (theirs == score && other < id.x));
  }
  sorted[id.y * WINDOWS + place] = score;
}

// The first place in a sorted stretch whose score is above this one, or with ties, not below it.
fn boundOf(first: u32, end: u32, score: f32, withTies: bool) -> u32 {
  var low = first;
  var high = end;
  while (low < high) {
    let middle = (low + high) / 2u;
    if (sorted[middle] > score || (withTies && sorted[middle] == score)) { high = middle; } else { low = middle + 1u; }
  }
  return low;
}

@compute @workgroup_size(${PLAIN_THREADS})
fn count(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= WINDOWS) { return; }
  let place = windows[id.x].run;
  let run = runs[place];
  let score = sorted[id.y * WINDOWS + id.x];
  var below = 0u;
  var ownBelow = 0u;
  for (var other = run.firstRival; other < run.endRival; other++) {
    let first = id.y * WINDOWS + runs[other].first;
    let end = id.y * WINDOWS + runs[other].end;
    let firstTie = boundOf(first, end, score, true);
    var endOfTies = firstTie;
    if (firstTie < end && sorted[firstTie] == score) { endOfTies = boundOf(firstTie, end, score, false); }
    let twice = firstTie + endOfTies - 2u * first;
    below += twice;
    if (runs[other].subject == run.subject) { ownBelow += twice; }
  }
  atomicAdd(&sums[id.y * SUMS + 2u * place], below);
  atomicAdd(&sums[id.y * SUMS + 2u * place + 1u], ownBelow);
}`;

/** Returns a function that ranks the first designs of `logits`, `[designs, columns]`, as they are now in the queue. */
export function gpuRanker(
  resources: Resources,
  { placeOf, labels, cohorts }: Ranking,
  runs: readonly Run[],
  logits: GPUBuffer,
): (designs: number) => Promise<SumsOf> {
  const columnsOf = group(placeOf.keys(), (column) => placeOf[column]);
  const [windowRows, runRows, columnRows]: number[][] = [[], [], []];
  runs.forEach(({ windows, subject, rivals }, run) => {
    runRows.push(windowRows.length / 3, windowRows.length / 3 + windows.length, subject, ...rivals);
    for (const window of windows) windowRows.push(run, columnRows.length, columnRows.push(...columnsOf.get(window)!));
  });
  const [windows, runTable, columns] = [windowRows, runRows, columnRows].map((rows) =>
    resources.upload(Uint32Array.from(rows)),
  );
  const [mostDesigns, perDesign, kinds] = [
    logits.size / 4 / placeOf.length,
    2 * runs.length + 1,
    2 * cohorts.flat().length,
  ];
  const [scores, sorted, sums] = [labels.length, labels.length, perDesign].map((numbers) =>
    resources.allocate(mostDesigns * numbers),
  );
  const source = shaderSource(placeOf.length, labels.length, runs.length);
  const [pool, sort, count] = resources.compile(source, ['pool', 'sort', 'count']);
  const kernels = [
    pool({ 0: windows, 2: columns, 3: logits, 4: scores, 6: sums }),
    sort({ 0: windows, 1: runTable, 4: scores, 5: sorted }),
    count({ 0: windows, 1: runTable, 5: sorted, 6: sums }),
  ];
  const read = resources.reader(sums);
  const kindOf = runs.map(({ subject, label }) => 2 * subject + label);
  const byKind = { below: new Float64Array(kinds), ownBelow: new Float64Array(kinds) };

  return async (designs) => {
    const groups = Math.ceil(labels.length / PLAIN_THREADS);
    resources.compute((pass) => kernels.forEach((kernel) => kernel(pass, groups, designs)), sums);
    const byRun = new Uint32Array(await read(designs * perDesign));
    for (let design = 1; design <= designs; design++) if (byRun[design * perDesign - 1]) throw new Error(NOT_A_NUMBER);
    return (design) => {
      const { below, ownBelow } = byKind;
      for (let kind = 0; kind < kinds; kind++) below[kind] = ownBelow[kind] = 0;
      for (let run = 0, at = design * perDesign; run < runs.length; run++) {
        below[kindOf[run]] += byRun[at++];
        ownBelow[kindOf[run]] += byRun[at++];
      }
      return byKind;
    };
  };
}
