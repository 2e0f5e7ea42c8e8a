import { groups } from 'd3-array';
import type { Design } from '../scalp/designs.ts';
import { hasTokens } from '../signal/window-set.ts';
import { aucMeter } from '../stats/auc-meter.ts';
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

export interface Summariser {
  subjects: ScoredSubject[];
  /** Set if the scored windows are of several cohorts. */
  layout?: CohortLayout;
  /** Of each scored window. */
  labels: Uint8Array;
  /** One design's logits, with one for each scored window. */
  pool(logits: Float32Array): Float32Array;
  /** Reduces an engine's logits to a row a design, so that no batch of logits outlives its turn. */
  summarise(logits: Float32Array, designs: readonly Design[]): FullScoreColumns;
}

/** What several cohorts need to know of a design: its electrode count, and whether a subject's cohort has it. */
export interface Reached {
  size: number;
  reaches(subject: number): boolean;
}

export function summariser(job: SweepJob): Summariser {
  const { reduce, ...rest } = reducer(job.windows, queriesOf(job), job.references);
  const reachedBy = (design: Design): Reached => {
    let tokens: number[];
    return {
      size: design.length,
      reaches: (subject) => hasTokens(job.windows, subject, (tokens ??= tokensOfDesign(job, design))),
    };
  };
  return { ...rest, summarise: (logits, designs) => reduce(logits, designs.map(reachedBy)) };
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
): Omit<Summariser, 'summarise'> & { reduce(logits: Float32Array, designs: readonly Reached[]): FullScoreColumns } {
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
    if (!Number.isFinite(total)) throw new Error('Scoring gave a value that is not a number.');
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
      counts,
      meter,
      aucs(pooled: Float32Array, { reaches }: Reached): SubjectAucs | null {
        if (!reaches(present[members[0]])) return null;
        for (let i = 0; i < own.length; i++) scores[i] = pooled[own[i]];
        return meter(scores);
      },
    };
  });
  const layout =
    cohorts.length > 1 ? { subjectCounts: cohorts.map(({ counts }) => counts.length), references } : undefined;

  return {
    subjects,
    layout,
    labels,
    pool,
    reduce(logits, designs) {
      const scores = emptyScores(subjects, designs.length, layout);
      const pooled = new Float32Array(queries.length);
      designs.forEach((design, row) => {
        pool(logits.subarray(row * columns.length), pooled);
        if (!layout) return writeScoreRow(scores, row, cohorts[0].meter(pooled));
        writeCohortRows(
          scores,
          row,
          design.size,
          cohorts.map(({ aucs }) => aucs(pooled, design)),
        );
      });
      return scores;
    },
  };
}
