// What a study can and cannot tell, in one sentence and in tables.

import { deviation, least } from 'd3-array';
import { rowHas } from '../../scalp/design-table.ts';
import { fullDesign } from '../../scalp/designs.ts';
import { canResample, type Estimate, intervalBetween, meanEstimate } from '../../stats/influence.ts';
import type { Agreement } from '../../stats/replication.ts';
import { hasSubjects } from '../../stats/score-columns.ts';
import { mirrorGroupOf } from '../../tradeoff/moves.ts';
import { choosingScores, type Study } from '../study.ts';
import { listOf } from '../words.ts';
import { describePeople } from './describe.ts';
import { isNearChance, judge, LEAST_PEOPLE, NEGLIGIBLE_AUC, USUAL_SIZE } from './judge.ts';
import { LEAST_DESIGNS, peerSample, sizesOf } from './peers.ts';
import { fixed, type ResultTable, tableOf } from './table.ts';
import { replicationAt, stabilityAt, tiesAt } from './trust.ts';

/** The sentence, and the outcome of the test behind each of its clauses. */
export interface Verdict {
  sentence: string;
  /**
   * Whether the average design of the largest size clearly beats that of the smallest. Null with one size, and where it
   * does so but place matters and the best of the smallest does as well.
   */
  numberMatters: boolean | null;
  /** The size at which place was judged. Null if none has enough designs. */
  size: number | null;
  place: 'leaders' | 'matters' | 'hardly matters' | 'unknown';
  /** Electrodes whose designs clearly beat those without them, and that are in most resamples' winners. */
  leaders: string[];
  nearChance: boolean;
  tooFewPeople: boolean;
}

/** Whether `a` beats `b` at 5%, two-sided, with Bonferroni's allowance for `tries`. */
export function clearlyBeats(study: Study, a: Estimate, b: Estimate, tries = 1): boolean {
  return judge(study, intervalBetween(a, b), { tries, people: a.influence.length }).outcome === 'better';
}

function leadersAt(study: Study, size: number): string[] {
  const { montage, designs } = study;
  const sample = peerSample(study, size);
  const tries = new Set(fullDesign(montage).map((electrode) => mirrorGroupOf(montage, electrode)[0])).size;
  const clear = montage.electrodes.filter((_, electrode) => {
    const sides = [true, false].map((has) => sample.filter(({ row }) => rowHas(designs, row, electrode) === has));
    return (
      sides.every(({ length }) => length > 0) &&
      clearlyBeats(study, meanEstimate(sides[0]), meanEstimate(sides[1]), tries)
    );
  });
  if (clear.length === 0) return [];
  const winners = stabilityAt(study, size)?.electrodes ?? [];
  return clear.filter((name) => winners.some(({ electrode, share }) => electrode === name && share > 0.5));
}

function placeAt(study: Study, size: number): Pick<Verdict, 'place' | 'leaders'> {
  const { low, high } = replicationAt(study, size)!;
  // The true spread between designs is at most the observed one, less the share that is surely noise.
  const spread = deviation(peerSample(study, size), ({ auc }) => auc)! * Math.sqrt(high);
  if (2 * spread < NEGLIGIBLE_AUC) return { place: 'hardly matters', leaders: [] };
  const leaders = leadersAt(study, size);
  return { place: leaders.length > 0 ? 'leaders' : low > 0 ? 'matters' : 'unknown', leaders };
}

/** Whether the best design of the smallest size does as well as the average one of the largest. */
function smallestSuffices(study: Study): boolean {
  const sizes = sizesOf(study);
  const largest = meanEstimate(peerSample(study, sizes.at(-1)!));
  return choosingScores(study).auc[tiesAt(study, sizes[0])!.bestRow] >= largest.auc;
}

function sentenceOf(study: Study, verdict: Omit<Verdict, 'sentence'>, name: (electrode: string) => string): string {
  const { numberMatters, size, place, leaders } = verdict;
  const { protocol } = study.provenance;
  const people = describePeople(study, choosingScores(study).subjects.length);
  if (verdict.tooFewPeople && protocol.unit)
    return 'These scores hold only for whoever was recorded, and there is too little data to say which designs would lead again.';
  if (verdict.tooFewPeople)
    return `With only ${people}, this study cannot say which designs would lead in other people.`;
  if (verdict.nearChance) return `On ${people}, designs do not clearly beat chance, so their order is no guide.`;
  const again = protocol.unit ? 'in more of the same recordings' : 'again';
  const clause = {
    leaders: `designs with ${listOf(leaders.map(name))} lead at ${size} electrodes, and should lead ${again}`,
    matters: `${numberMatters ? 'so does their place' : 'the place of the electrodes matters here'} among designs of ${size}, though no one electrode clearly leads`,
    'hardly matters': `${numberMatters ? 'their place hardly does' : 'the place of the electrodes hardly matters here'} among designs of ${size}`,
    unknown:
      size === null
        ? 'the study has too few designs to judge their place'
        : `${people} cannot show which places are best`,
  }[place];
  if (numberMatters && place === 'unknown' && smallestSuffices(study))
    return `More electrodes help on average; ${clause}.`;
  if (numberMatters) return `The number of electrodes matters here; ${clause}.`;
  return `${clause[0].toUpperCase()}${clause.slice(1)}${numberMatters === false && place !== 'leaders' ? '; more electrodes are not clearly better' : ''}.`;
}

function weigh(study: Study): Omit<Verdict, 'sentence'> {
  const scores = choosingScores(study);
  const unknown = { numberMatters: null, size: null, place: 'unknown' as const, leaders: [], nearChance: false };
  if (scores.subjects.length < LEAST_PEOPLE || !canResample(scores)) return { ...unknown, tooFewPeople: true };
  const sizes = sizesOf(study);
  const ordered = study.coverage.filter(({ scored }) => scored >= LEAST_DESIGNS);
  const usual = least(ordered, (own) => Math.abs(own.size - USUAL_SIZE))?.size ?? null;
  // The smallest designs differ most, so place may show there when it does not at the usual size.
  const places = [usual, ordered[0]?.size].flatMap((size) => (size ? { size, ...placeAt(study, size) } : []));
  const place =
    places.find((own, i) => own.place !== 'unknown' && (i === 0 || own.place !== 'hardly matters')) ?? places[0];
  const [smallest, largest] = [sizes[0], sizes.at(-1)!].map((own) => meanEstimate(peerSample(study, own)));
  if (isNearChance(study)) return { ...unknown, nearChance: true, tooFewPeople: false };
  const gains = sizes.length > 1 ? clearlyBeats(study, largest, smallest) : null;
  // Where place is not known to matter, the best small design may only be lucky.
  const placeSuffices = ['leaders', 'matters'].includes(place?.place) && smallestSuffices(study);
  const numberMatters = gains && placeSuffices ? null : gains;
  return { ...unknown, ...place, numberMatters, tooFewPeople: false };
}

const judged = new WeakMap<Study, ReturnType<typeof weigh>>();

/** Null in an overview. `name` gives the names by which the sentence calls electrodes. */
export function verdictOf(study: Study, name: (electrode: string) => string = String): Verdict | null {
  if (!hasSubjects(choosingScores(study))) return null;
  if (!judged.has(study)) judged.set(study, weigh(study));
  return { sentence: sentenceOf(study, judged.get(study)!, name), ...judged.get(study)! };
}

export const describeAgreement = ({ expected, low, high }: Agreement): string =>
  `${fixed(expected, 2)} (${fixed(low, 2)} to ${fixed(high, 2)})`;

/** Ties and replication, at those of these sizes that have designs to choose between. */
export function trustTable(study: Study, sizes: readonly number[] = sizesOf(study)): ResultTable {
  const fresh =
    study.provenance.protocol.kind === 'applied' ? 'scored by the same models' : 'with models trained on it alone';
  return tableOf(
    'How far the order can be trusted',
    sizes.flatMap((size) => tiesAt(study, size) ?? []).filter(({ designs }) => designs > 1),
    {
      Electrodes: ({ size }) => size,
      Designs: ({ designs }) => designs.toLocaleString('en'),
      'Tied with the best': ({ tied, estimated }) => `${estimated ? 'about ' : ''}${tied.toLocaleString('en')}`,
      'Replication (95% range)': ({ size }) => {
        const replication = replicationAt(study, size);
        return replication ? describeAgreement(replication) : '-';
      },
    },
    [
      `Replication is the Spearman correlation to expect with the order in a fresh cohort of the same size and kind, ${fresh}: 1 is the same order, and 0 is chance.`,
    ],
  );
}

export function stabilityTable(
  study: Study,
  sizes: readonly number[] = sizesOf(study),
  name: (electrode: string) => string = String,
): ResultTable {
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  return tableOf(
    'What wins when people are resampled',
    sizes.flatMap((size) => stabilityAt(study, size) ?? []),
    {
      Electrodes: ({ size }) => size,
      'Highest AUC': ({ picks }) => picks[0].electrodes.map(name).join(' '),
      'It wins': ({ picks }) => percent(picks[0].share),
      'Most often in the winner': ({ electrodes }) =>
        electrodes
          .slice(0, 4)
          .map(({ electrode, share }) => `${name(electrode)} ${percent(share)}`)
          .join(', '),
    },
    [
      'This goes by AUC alone, whatever the cost. The models stay as they are, so a fresh study would agree less often.',
    ],
  );
}

/** All that `report` shows of this. Empty in an overview. */
export function trustTables(study: Study, name?: (electrode: string) => string): ResultTable[] {
  return [trustTable(study), stabilityTable(study, sizesOf(study), name)].filter(({ rows }) => rows.length > 0);
}
