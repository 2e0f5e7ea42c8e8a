import { groups } from 'd3-array';
import type { Design } from '../scalp/designs.ts';
import { hasTokens } from '../signal/window-set.ts';
import { aucMeter, aucsOfSums, type RankSums } from '../stats/auc-meter.ts';
import { countClasses, type SubjectAucs } from '../stats/auc.ts';
import type { Reference } from '../stats/cohorts.ts';
import {
  type CohortLayout,
  emptyScores,
  type FullScoreColumns,
  type ScoredSubject,
  writeCohortRows,
  writeScoreRow,
} from '../stats/score-columns.ts';
import { queriesOf, type SweepJob, tokensOfDesign } from './job.ts';

/** How columns of logits become scored windows, and which windows are ranked against each other. */
export interface Ranking {
  /** Each column's window. A window of several columns gets their mean. */
  placeOf: Uint32Array;
  /** Each window's class and subject. */
  labels: Uint8Array;
  owners: Uint16Array;
  /** Each cohort's subjects. */
  cohorts: number[][];
}

/** The rank sums of the design in a row. The arrays of the result are reused. */
export type SumsOf = (row: number) => RankSums;

export interface Summariser {
  subjects: ScoredSubject[];
  /** Set if the scored windows are of several cohorts. */
  layout?: CohortLayout;
  /** Of each scored window. */
  labels: Uint8Array;
  ranking: Ranking;
  /** One design's logits, with one for each scored window. */
  pool(logits: Float32Array): Float32Array;
  /** Reduces an engine's logits to a row a design, so that no batch of logits outlives its turn. */
  summarise(logits: Float32Array, designs: readonly Design[]): FullScoreColumns;
  /** The same from the sums of an engine that ranks by itself. */
  summariseSums(sumsOf: SumsOf, designs: readonly Design[]): FullScoreColumns;
}

interface Reducer extends Omit<Summariser, 'summarise' | 'summariseSums'> {
  reduce(logits: Float32Array, designs: readonly Reached[]): FullScoreColumns;
  reduceSums(sumsOf: SumsOf, designs: readonly Reached[]): FullScoreColumns;
}

export const NOT_A_NUMBER = 'Scoring gave a value that is not a number.';

/** What several cohorts need to know of a design: its electrode count, and whether a subject's cohort has it. */
export interface Reached {
  size: number;
  reaches(subject: number): boolean;
}

export function summariser(job: SweepJob): Summariser {
  const { reduce, reduceSums, ...rest } = reducer(job.windows, queriesOf(job), job.references);
  const reachedBy = (design: Design): Reached => {
    let tokens: number[];
    return {
      size: design.length,
      reaches: (subject) => hasTokens(job.windows, subject, (tokens ??= tokensOfDesign(job, design))),
    };
  };
  return {
    ...rest,
    summarise: (logits, designs) => reduce(logits, designs.map(reachedBy)),
    summariseSums: (sumsOf, designs) => reduceSums(sumsOf, designs.map(reachedBy)),
  };
}

/** The same without features or a montage. `columns` are the windows that the logits belong to. */
export function reducer(
  windows: {
    subjectIds: string[];
    subjects: ArrayLike<number>;
    labels: ArrayLike<number>;
    cohorts?: { ofSubject: number[] };
  },
  columns: readonly number[],
  references: Reference[] = [],
): Reducer {
  const queries = [...new Set(columns)];
  const places = new Map(queries.map((window, place) => [window, place]));
  const placeOf = Uint32Array.from(columns, (window) => places.get(window)!);
  const times = new Float32Array(queries.length);
  for (const place of placeOf) times[place]++;
  const present = [...new Set(queries.map((window) => windows.subjects[window]))].sort((a, b) => a - b);
  const labels = Uint8Array.from(queries, (window) => windows.labels[window]);
  const owners = Uint16Array.from(queries, (window) => present.indexOf(windows.subjects[window]));
  const subjects = countClasses(labels, owners, present.length).map((counts, index) => ({
    id: windows.subjectIds[present[index]],
    ...counts,
  }));
  const pool = (logits: Float32Array, pooled = new Float32Array(queries.length)): Float32Array => {
    let total = 0;
    for (let column = 0; column < columns.length; column++) total += logits[column];
    if (!Number.isFinite(total)) throw new Error(NOT_A_NUMBER);
    if (queries.length === columns.length) pooled.set(logits.subarray(0, columns.length));
    else {
      pooled.fill(0);
      placeOf.forEach((place, column) => (pooled[place] += logits[column] / times[place]));
    }
    return pooled;
  };
  const cohorts = groups(present.keys(), (index) => windows.cohorts?.ofSubject[present[index]]).map(([, members]) => {
    const own = Uint32Array.from(queries.keys()).filter((place) => members.includes(owners[place]));
    const [ownLabels, ownOwners] = [own.map((place) => labels[place]), own.map((place) => owners[place] - members[0])];
    const counts = members.map((index) => subjects[index]);
    const [meter, scores] = [aucMeter(ownLabels, ownOwners, counts), new Float32Array(own.length)];
    return {
      members,
      ofSums: aucsOfSums(counts),
      ofScores(pooled: Float32Array): SubjectAucs {
        if (own.length === pooled.length) return meter(pooled);
        for (let i = 0; i < own.length; i++) scores[i] = pooled[own[i]];
        return meter(scores);
      },
    };
  });
  const layout =
    cohorts.length > 1 ? { subjectCounts: cohorts.map(({ members }) => members.length), references } : undefined;

  function tabulate(
    designs: readonly Reached[],
    measureOf: (row: number) => (cohort: (typeof cohorts)[number]) => SubjectAucs,
  ): FullScoreColumns {
    const scores = emptyScores(subjects, designs.length, layout);
    designs.forEach(({ size, reaches }, row) => {
      const measure = measureOf(row);
      if (!layout) return writeScoreRow(scores, row, measure(cohorts[0]));
      const parts = cohorts.map((cohort) => (reaches(present[cohort.members[0]]) ? measure(cohort) : null));
      writeCohortRows(scores, row, size, parts);
    });
    return scores;
  }

  return {
    subjects,
    layout,
    labels,
    ranking: { placeOf, labels, owners, cohorts: cohorts.map(({ members }) => members) },
    pool,
    reduce(logits, designs) {
      const pooled = new Float32Array(queries.length);
      return tabulate(designs, (row) => {
        pool(logits.subarray(row * columns.length), pooled);
        return ({ ofScores }) => ofScores(pooled);
      });
    },
    reduceSums: (sumsOf, designs) =>
      tabulate(designs, (row) => {
        const sums = sumsOf(row);
        return ({ ofSums, members }) => ofSums(sums, 2 * members[0]);
      }),
  };
}
