import { greatest } from 'd3-array';
import type { Interval } from '../../stats/intervals.ts';
import type { Provenance } from '../../study/provenance.ts';
import { type Answer, figure } from '../../study/query/answers.ts';
import { judgeApart } from '../../study/query/judge.ts';
import { taskOf } from '../../tasks/tasks.ts';
import { type Claims, claimsOf } from '../claims.ts';
import { compareSetups, type Comparison, NEAR } from './comparison.ts';
import { ACCEPTED_SHARE, FEWEST_WINDOWS, FOLDS, type Method } from './detectors/protocol.ts';
import type { OneClass } from './results.ts';
import { MASTOIDS, REFERENCE_SETUP } from './setups.ts';

export const METHOD_NAMES: Record<Method, string> = {
  usad: 'Autoencoder',
  'usad-tuned': 'Tuned threshold',
  distance: 'Distance',
  forest: 'Random forest',
  boosting: 'Boosted trees',
};

/** Fewer subjects than this give intervals so wide that it must be said. */
const FEW_SUBJECTS = 10;

export const THRESHOLD_NOTE = `The autoencoder (USAD) sees no label of the other class: its threshold accepts ${100 * ACCEPTED_SHARE}% of its own training windows.`;

export const METHODS_NOTE = `${THRESHOLD_NOTE} “${METHOD_NAMES['usad-tuned']}” is the same model with the threshold that is best on the training folds of both classes. “${METHOD_NAMES.distance}” is a control with no network, the distance from the mean training window. The trees train on both classes.`;

export const RULE_NOTE = `By the rule of Ferrari et al.: no Cz; an F-score within ${NEAR} of the reference set-up (${REFERENCE_SETUP}), or of the best without Cz if that is lower; then the fewest channels, and the fewest electrodes in hair.`;

const span = ({ low, high }: Interval): string => `${low.toFixed(2)} to ${high.toFixed(2)}`.replaceAll('-', '−');
const people = (count: number): string => (count === 1 ? '1 person' : `${count} people`);

export function describeFolds({ subjects }: OneClass): string {
  const intervals =
    subjects.length === 1
      ? 'One person gives no interval, and says nothing about others.'
      : `Figures are means over ${people(subjects.length)}, with 95% intervals over them.`;
  const few = subjects.length > 1 && subjects.length < FEW_SUBJECTS ? ' So few can show only large differences.' : '';
  return `Models are trained and tested within each person, on ${FOLDS} folds of consecutive time. ${intervals}${few}`;
}

export function describeChance({ positiveClass, alwaysPositive }: Comparison): string {
  return `Calling every window ${positiveClass} scores an F of ${alwaysPositive.toFixed(2)}.`;
}

/** A line for each of the paper's set-ups that has no score, or one for all if none has. */
function describeUnscored({ unscored, setups }: OneClass): string[] {
  return unscored.length > 0 && !setups.some(({ fromPaper }) => fromPaper)
    ? [`None of the paper’s set-ups can be scored. ${unscored[0].reason}`]
    : unscored.map(({ name, reason }) => `“${name}” is not scored. ${reason}`);
}

/** What stood in, and what was left out. */
export function describeGaps(result: OneClass): string[] {
  const { mastoid, subjectsLeftOut, subjects, windows } = result;
  const [used, available] = [windows.used, windows.available].map((count) => count.toLocaleString('en'));
  return [
    mastoid && mastoid !== MASTOIDS[0] && `${mastoid} stands in for the paper’s reference on the right mastoid.`,
    ...describeUnscored(result),
    subjects.length > 0 &&
      subjectsLeftOut.length > 0 &&
      `Left out, with fewer than ${FEWEST_WINDOWS} windows of a class on all channels: ${people(subjectsLeftOut.length)}.`,
    result.setups.length > 0 &&
      windows.used < windows.available &&
      `${used} of ${available} windows were used, evenly spread in time.`,
  ].filter((note) => typeof note === 'string');
}

/** Each set-up against a detector that always says yes. Models are each person's own, so the spread has their noise. */
export const setupClaims = ({ setups, alwaysPositive, positiveClass }: Comparison): Claims =>
  claimsOf(
    {
      title: `F-score of ${positiveClass} against always saying yes`,
      none: alwaysPositive,
      rows: setups.map(({ name, methods }) => [setupTitle(name), methods.usad.fScore]),
    },
    (lead, tries) => judgeApart(lead, { tries, people: setups[0].methods.usad.fScoreBySubject.length }),
  );

/** Why the recommended set-up is, and how sure that is, a sentence each. */
export function describeRecommendation(comparison: Comparison): string[] {
  const { setups, recommendation, alwaysPositive } = comparison;
  if (!recommendation) return [];
  const { name, minusReference, subjectsAgreeing } = recommendation;
  const { fScore, fScoreBySubject } = setups.find((setup) => setup.name === name)!.methods.usad;
  const count = fScoreBySubject.length;
  const withSpan = (own: Interval): string => (count > 1 ? ` (${span(own)})` : '');
  const against = minusReference
    ? `, which differs from the reference’s by ${minusReference.value.toFixed(2).replace('-', '−')}${withSpan(minusReference)}`
    : '';
  return [
    `Its F-score is ${fScore.value.toFixed(2)}${withSpan(fScore)}${against}.`,
    ...(setupClaims(comparison).named('better').includes(setupTitle(name))
      ? []
      : [
          `These people do not show that it is above the ${alwaysPositive.toFixed(2)} of a detector that always says yes.`,
        ]),
    ...(count > 1 ? [`For ${subjectsAgreeing} of the ${count} people alone, the rule gives the same.`] : []),
    'It was chosen on these same scores, so expect somewhat less.',
  ];
}

const SETUP_TITLES = new Map(
  Object.entries({
    [REFERENCE_SETUP]: 'Top to back of the head',
    all: 'All six channels',
    noCz: 'Forehead, temple and back',
    wearable: 'Forehead and temple',
    refT7: 'Temple alone',
    Fp1Fp2: 'Forehead alone',
  }),
);

/** Plain words for the paper's names, which no other set-up may take. */
export const setupTitle = (name: string): string => SETUP_TITLES.get(name) ?? name;

export const usualClassOf = (task: Provenance['task']): 0 | 1 => taskOf({ task }).usualClass ?? 0;

export function answerOneClass(result: OneClass, task: Provenance['task']): Answer {
  const comparison = compareSetups(result, task, usualClassOf(task));
  if (!comparison) return ['Cannot tell.', 'The study holds no set-up with a score.'];
  const { setups, recommendation, alwaysPositive, positiveClass } = comparison;
  const recommended = setups.find(({ name }) => name === recommendation?.name);
  const { name, methods } = recommended ?? greatest(setups, (own) => own.methods.usad.fScore.value)!;
  const { named, undecided } = setupClaims(comparison);
  return [
    undecided ?? (named('better').includes(setupTitle(name)) ? 'Better than guessing.' : 'Not clearly.'),
    `Trained on ${positiveClass} alone, the ${recommended ? 'set-up that the paper’s rule picks' : 'highest-scoring set-up'}, “${setupTitle(name)}”, has an F-score of ${figure(methods.usad.fScore.value)}. Always saying yes scores ${figure(alwaysPositive)}.`,
  ];
}
