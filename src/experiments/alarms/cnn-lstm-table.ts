import { groups } from 'd3-array';
import { type Answer, changeRange, figure } from '../../study/query/answers.ts';
import { judge, judgeApart } from '../../study/query/judge.ts';
import { withInterval } from '../../study/query/table.ts';
import type { Study } from '../../study/study.ts';
import { listOf } from '../../study/words.ts';
import { answerBetter, type Claims, claimsOf, unpairedDifference } from '../claims.ts';
import type { Figure } from '../experiment.ts';
import type { Rung } from './cnn-lstm/ladder.ts';
import { percent, whyNoDailyRate } from './describe.ts';
import type { Ladder } from './results.ts';

export const SHAH_SOURCE =
  'The last column is quoted from Shah et al. 2017, Optimizing channel selection for seizure detection: other recordings (TUSZ) and other sets of channels.';

/** Tables 1 and 2. The second gives no layers for the sets with ears, which are taken to have three. */
const ROWS: [size: number, ears: boolean, layers: number, percent: number, falseAlarmsPer24Hours: number][] = [
  [20, true, 3, 39.15, 22.83],
  [20, false, 3, 34.54, 49.25],
  [16, true, 3, 36.65, 37.33],
  [16, false, 3, 36.54, 53.99],
  [8, true, 3, 30.94, 283.18],
  [8, false, 3, 33.44, 38.19],
  [8, false, 2, 30.66, 28.57],
  [4, true, 3, 34.36, 58.15],
  [4, false, 3, 33.11, 325.54],
  [4, false, 1, 34.09, 332.15],
  [2, true, 3, 33.06, 47.53],
  [2, false, 3, 31.15, 308.74],
];

/** The paper's sensitivity and false alarms for a rung. */
export function quotedFor({ size, ears, layers }: Pick<Rung, 'size' | 'ears' | 'layers'>): string {
  const row = ROWS.find((own) => own[0] === size && own[1] === ears && own[2] === layers);
  return row ? `${row[3].toFixed(2)}%, ${row[4].toFixed(2)}` : '–';
}

const rungName = ({ size, ears }: Ladder['rungs'][number]): string => (ears ? `${size + 2} with ears` : `${size}`);

export function describeLadderSource({ simulated, source, subjects }: Ladder): string {
  return `${simulated ? `Simulated recordings (${source})` : `Measured on ${source}`}, ${subjects} held-out subjects.`;
}

/** The table that both the page and the command show. Its last column is the paper's. */
export function ladderTable({ rungs }: Ladder): { header: string[]; rows: string[][] } {
  const hasEars = rungs.some(({ ears }) => ears);
  const hasRate = rungs.every(({ events }) => events.falseAlarmsPer24Hours !== null);
  return {
    header: [
      'Channels',
      'Convolution layers',
      'AUC',
      ...(hasEars ? ['AUC gained by ears'] : []),
      'Seizures found',
      'Specificity',
      hasRate ? 'False alarms in 24 h' : 'False alarms',
      'Published: found, false in 24 h',
    ],
    rows: rungs.map((rung) => {
      const { layers, auc, earGain, events } = rung;
      return [
        rungName(rung),
        `${layers}`,
        withInterval(auc),
        ...(hasEars ? [earGain ? withInterval(earGain) : ''] : []),
        `${events.truePositives} of ${events.referenceEvents}`,
        percent(events.specificity),
        events.falseAlarmsPer24Hours?.toFixed(1) ?? `${events.falsePositives}`,
        quotedFor(rung),
      ];
    }),
  };
}

export function ladderNotes({ rungs, standIns, steps, simulated }: Ladder): string[] {
  return [
    'The paper gives rules and no lists, so the sets follow its rules: keep Cz, leave out Fp1 and Fp2 from 16 channels down, and keep one occipital electrode in the smallest.',
    `The AUC is over single seconds, after ${steps} training steps from one seed. Events are scored by any overlap, with thresholds from other subjects.`,
    ...standIns.map(([wanted, used]) => `${used} stands in for ${wanted}, which these recordings cannot give.`),
    !rungs.some(({ ears }) => ears) && 'The recordings lack A1 or A2, so the sets with ears are left out.',
    simulated &&
      'The simulator plants one focus and no artifacts. Ears can help here by lying near the focus, but not by exposing artifacts, which is the paper’s claim.',
    whyNoDailyRate(rungs[0].events),
  ].filter((note) => typeof note === 'string');
}

/** The sets that have all three layers, and apart from them those with ears. */
export function ladderFigures({ rungs, simulated }: Ladder): Figure[] {
  const whole = rungs.filter(({ way }) => way === 'keep-channels');
  return groups(whole, ({ ears }) => ears).map(([ears, own]) => ({
    kind: 'roc',
    title: `ROC curves${ears ? ' with ears' : ''}${simulated ? ' (simulated)' : ''}`,
    xTitle: 'Share of background seconds flagged',
    yTitle: 'Share of seizure seconds found',
    curves: own.map((rung) => ({ ...rung, name: ears ? rungName(rung) : `${rung.size} channels` })),
  }));
}

const mostFirst = ({ rungs }: Ladder): Ladder['rungs'] =>
  rungs.filter(({ ears, way }) => !ears && way === 'keep-channels').sort((a, b) => b.size - a.size);

export function ladderChanges(ladder: Ladder, study: Study): Claims {
  const [most, ...fewer] = mostFirst(ladder);
  return claimsOf(
    {
      title: `Change in AUC from ${most?.size} channels (unpaired)`,
      rows: fewer.map(({ size, auc }) => [`${size} channels`, unpairedDifference(auc, most.auc)]),
    },
    (change, tries) => judge(study, change, { tries, people: ladder.subjects, training: 'apart' }),
  );
}

export function answerFewerChannels(ladder: Ladder, study: Study): Answer {
  const [most, ...fewer] = mostFirst(ladder);
  const fewest = fewer.at(-1);
  if (!fewest) return ['Cannot tell.', 'It was trained on one set of channels alone.'];
  const { named, undecided } = ladderChanges(ladder, study);
  return [
    undecided ?? (named('worse').length > 0 ? `AUC, with ${listOf(named('worse'))}.` : 'Cannot tell.'),
    `From ${most.size} channels to ${fewest.size}, a CNN-LSTM goes from ${figure(most.auc.value)} to ${figure(fewest.auc.value)}, and from ${most.events.truePositives} to ${fewest.events.truePositives} of ${most.events.referenceEvents} seizures found.`,
  ];
}

/** The simulated cohort is parted into so many folds. */
export const EAR_FOLDS = 3;

export const earGains = ({ rungs, subjects }: Ladder): Claims =>
  claimsOf(
    {
      title: 'AUC gained by ears (simulated)',
      rows: rungs.flatMap(({ size, earGain }) => (earGain ? [[`${size} channels`, earGain]] : [])),
    },
    (gain, tries) => judgeApart(gain, { tries, people: subjects, trainedOn: subjects * (1 - 1 / EAR_FOLDS) }),
  );

export function answerEars(ladder: Ladder): Answer {
  const gains = earGains(ladder);
  const helped = gains.named('better');
  return [
    answerBetter(gains),
    `In simulation, they change the AUC by ${changeRange(gains.chart.rows.map(([, { value }]) => value))}. ${helped.length > 0 ? `The gain is clear with ${listOf(helped)}.` : 'No gain is clear.'}`,
  ];
}
