import { InputError } from '../errors/input-error.ts';
import { electrodesOfLayout } from '../scalp/designs.ts';
import { readSiteName } from '../scalp/electrodes.ts';
import { inLayoutOrder, isDrawn, readLayoutPart, whyNoLayoutPart } from '../scalp/layout.ts';
import { parseSizes } from '../study/plan/sizes.ts';
import type { Answer, IntervalChart } from '../study/query/answers.ts';
import type { ResultTable } from '../study/query/table.ts';
import type { Stored } from '../study/schemas.ts';
import type { Study } from '../study/study.ts';
import type { Lab } from './lab.ts';

/** A setting of an experiment: a flag of the command, and a field in the page. */
export interface ExperimentOption<Value = unknown> {
  /** Such as `--sizes <LIST>`. */
  flag: string;
  about: string;
  /** Throws an `InputError` that says what to give. `earlier` is the value so far, where a flag is repeated. */
  parse(text: string, earlier?: Value): Value;
}

/** A value for each electrode and channel, in the order of `rankedMontage`. Higher is better. */
export interface HeatMap {
  name: string;
  about: string;
  electrodes: number[];
  channels: number[];
}

/** A picture in the Evidence view. `pairs` are drawn against the line of equality. */
export type Figure =
  | ({ kind: 'intervals' } & IntervalChart)
  | { kind: 'heads'; title: string; maps: HeatMap[] }
  | { kind: 'pairs'; title: string; xTitle: string; yTitle: string; points: [x: number, y: number][] }
  | {
      kind: 'roc';
      title: string;
      xTitle: string;
      yTitle: string;
      curves: { name: string; truePositiveRates: number[] }[];
    };

/** All that the command line and the page know of an experiment. docs/architecture.md shows how to add one. */
export interface Experiment<Options = Record<string, unknown>, Result = unknown> {
  /** Its name in commands, and in the keys of stored checkpoints. */
  name: string;
  /** The question that it answers. */
  title: string;
  about: string;
  /** The paper that it repeats, under which the Evidence view lists it. */
  paper?: string;
  /** Whether it bears on trust in the study, and so stands first and open there. */
  decides?: boolean;
  /** What the page's button says, and the line that the button steps behind once there is a result. */
  action?: string;
  again?: string;
  options: { [Key in keyof Options]: ExperimentOption<Options[Key]> };
  /** The key and schema of what it adds to a study. */
  result: Stored<Result>;
  /** It imports its method when it is called, so that reading a result loads none of that. */
  run(lab: Lab, options: Partial<Options>): Promise<Result>;
  tables(result: Result, study: Study): ResultTable[];
  /** The line under its question in the Evidence view. */
  answer?(result: Result, study: Study): Answer;
  /** The test that its answer rests on. */
  chart?(result: Result, study: Study): IntervalChart | undefined;
  figures?(result: Result, study: Study): Figure[];
  /** Whether it simulates its recordings, whatever the study's are. */
  simulated?: boolean;
  /** Its keys in `report --json`, if they are not just its result under its key. */
  json?(study: Study): object;
  /** Why it cannot run on a study, or null if it can. */
  whyNot?(study: Study): string | null;
  /** Whether the page offers it for a study on which it can run. */
  isWorthRunning?(study: Study): boolean;
  /** Whether it can run on all of a study's cohorts, and not only the first. */
  takesAllCohorts?: boolean;
  /** Whether it works person by person, and so would take a study's blocks for people. */
  needsPeople?: boolean;
  /** A further file that the command can write. */
  file?: { flag: string; about: string; text(result: Result, study: Study): string };
}

/** Infers an experiment's types from its options and schema. */
export const defineExperiment = <Options, Result>(own: Experiment<Options, Result>): Experiment<Options, Result> => own;

export function parseWhole(text: string, least: number, most = Number.MAX_SAFE_INTEGER): number {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InputError(
    `Give a whole number ${most < Number.MAX_SAFE_INTEGER ? `from ${least} to ${most}` : `of ${least} or more`}.`,
  );
}

const wordsOf = (text: string): string[] => text.split(/[,\s]+/).filter(Boolean);

export function parseSites(text: string): string[] {
  return wordsOf(text).map((spelling) => {
    const name = readSiteName(spelling);
    if (!name) throw new InputError(`"${spelling}" is no electrode. Use 10-5 names, such as F7,T7,F8,T8.`);
    return name;
  });
}

/** A layout: electrodes, or channels such as `F7-T7`. */
export function parseElectrodeList(text: string): string[] {
  const layout = wordsOf(text).map((spelling) => {
    const name = readLayoutPart(spelling);
    if (!name) throw new InputError(`"${spelling}" ${whyNoLayoutPart(spelling)}`);
    return name;
  });
  if (electrodesOfLayout(layout).length < 2) throw new InputError('Give two electrodes or more, such as F7,T7,F8,T8.');
  return isDrawn(layout) ? inLayoutOrder(layout) : layout;
}

export function countOption(name: string, about: string, least: number): ExperimentOption<number> {
  return { flag: `--${name} <N>`, about, parse: (text) => parseWhole(text, least) };
}

export function sizesOption(about: string): ExperimentOption<number[]> {
  return { flag: '--sizes <LIST>', about, parse: parseSizes };
}

export function electrodesOption(about: string): ExperimentOption<string[]> {
  return {
    flag: '--electrodes <LIST>',
    about: `${about}, such as F7,T7 or F7-T7,F8-T8`,
    parse: (text) => inLayoutOrder(parseElectrodeList(text)),
  };
}
