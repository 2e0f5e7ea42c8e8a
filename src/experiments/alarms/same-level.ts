// Detectors set to one false-alarm level, so that the seizures that they find can be compared. See docs/alarms.md.
import { group, range, sum } from 'd3-array';
import { drawCounts, percentileInterval, shareOfPeople } from '../../stats/bootstrap.ts';
import type { Interval } from '../../stats/intervals.ts';
import { seededRandom } from '../../stats/random.ts';
import type { AlarmRecording, Detector } from './detectors.ts';
import { type Postprocessing, smooth, sustainedScores } from '../../detector/events/detection.ts';
import { overlaps } from '../../detector/events/scoring.ts';
import type { Alarms } from './results.ts';

const DRAWS = 1000;
/** Detection is at or above a threshold, so one that must exclude a score lies this far above it. */
const JUST_ABOVE = 1e-9;

interface Person extends Pick<AlarmRecording, 'fold' | 'split'> {
  /** For each seizure, each step that a lower threshold would make its first detection, earliest first. */
  seizures: { score: number; delaySeconds: number }[][];
  backgroundSteps: number;
}

/** One detector in one cohort, in the form in which any threshold is quick to try. */
export interface Responses {
  people: Person[];
  /** Highest first. */
  background: { score: number; person: number }[];
}

/** How long after a seizure a score still rests on some of it. That time is not background. */
export const runOnSeconds = (
  windowSeconds: number,
  stepSeconds: number,
  { smoothingSeconds }: Postprocessing,
): number => windowSeconds + (Math.max(1, Math.round(smoothingSeconds / stepSeconds)) - 2) * stepSeconds;

export function responsesOf(
  { recordings, stepSeconds }: Alarms,
  { scores }: Detector,
  settings: Postprocessing,
  windowSeconds: number,
): Responses {
  const runOn = runOnSeconds(windowSeconds, stepSeconds, settings);
  const background: Responses['background'] = [];
  const bySubject = group(recordings.keys(), (index) => recordings[index].subject);
  const people = [...bySubject.values()].map((indices, person) => {
    const before = background.length;
    const seizures = indices.flatMap((index) => {
      const { seizures: spans, watched } = recordings[index];
      const rises = spans.map((): Person['seizures'][number] => []);
      watched.forEach(({ onsetSeconds: start }, stretch) => {
        const track = smooth(
          { onsetSeconds: start, stepSeconds, scores: scores[index][stretch] },
          settings.smoothingSeconds,
        );
        sustainedScores(track, settings.minimumSeconds).forEach((score, step) => {
          const onsetSeconds = start + step * stepSeconds;
          const seen = { onsetSeconds: onsetSeconds - runOn, durationSeconds: runOn + stepSeconds };
          if (!spans.some((span) => overlaps(span, seen))) background.push({ score, person });
          spans.forEach((span, i) => {
            if (
              overlaps(span, { onsetSeconds, durationSeconds: stepSeconds }) &&
              score > (rises[i].at(-1)?.score ?? -Infinity)
            )
              rises[i].push({ score, delaySeconds: Math.max(0, onsetSeconds - span.onsetSeconds) });
          });
        });
      });
      return rises;
    });
    const { fold, split } = recordings[indices[0]];
    return { fold, split, seizures, backgroundSteps: background.length - before };
  });
  return { people, background: background.filter(({ score }) => score > -Infinity).sort((a, b) => b.score - a.score) };
}

/** How often each person counts. */
type Weights = readonly number[];

const reported = ({ people }: Responses): number[] => people.map(({ split }) => +(split === 'test'));

/** The lowest threshold that sounds in at most this share of these people's background. No seizure has a say in it. */
export function thresholdFor(responses: Responses, level: number, weights: Weights = reported(responses)): number {
  const steps = sum(responses.people, ({ backgroundSteps }, person) => weights[person] * backgroundSteps);
  if (steps === 0) return Infinity;
  let left = level * steps;
  for (const { score, person } of responses.background) if ((left -= weights[person]) < 0) return score + JUST_ABOVE;
  return -Infinity;
}

/** These add up over folds and cohorts. */
interface Counts {
  seizures: number;
  found: number;
  delaySeconds: number;
  /** Those who had a seizure, and those of them in whom more than half were missed. */
  people: number;
  mostlyMissed: number;
  backgroundSteps: number;
  alarmedSteps: number;
}

const NO_COUNTS: Counts = {
  seizures: 0,
  found: 0,
  delaySeconds: 0,
  people: 0,
  mostlyMissed: 0,
  backgroundSteps: 0,
  alarmedSteps: 0,
};

function addCounts(total: Counts, { people, background }: Responses, threshold: number, weights: Weights): Counts {
  const counts = { ...total };
  people.forEach(({ seizures, backgroundSteps }, person) => {
    const weight = weights[person];
    if (weight === 0) return;
    let found = 0;
    for (const rises of seizures) {
      const first = rises.find(({ score }) => score >= threshold);
      if (!first) continue;
      found++;
      counts.delaySeconds += weight * first.delaySeconds;
    }
    counts.found += weight * found;
    counts.seizures += weight * seizures.length;
    counts.people += weight * +(seizures.length > 0);
    counts.mostlyMissed += weight * +(2 * found < seizures.length);
    counts.backgroundSteps += weight * backgroundSteps;
  });
  for (const { score, person } of background) {
    if (score < threshold) break;
    counts.alarmedSteps += weights[person];
  }
  return counts;
}

export interface Findings extends Counts {
  /** The share of seizures found, and that share in each draw of people. Two detectors get the same draws. */
  share: Interval;
  draws: number[];
  mostlyMissedShare: Interval;
  /** Over the seizures found. Null if there are none, or only one person. */
  meanDelaySeconds: Interval | null;
  /** With each fold's threshold set to the level on other people, so that the level itself comes out unequal. */
  heldOut: Counts;
}

function heldOutCounts(total: Counts, responses: Responses, level: number): Counts {
  const { people } = responses;
  const hasValidation = people.some(({ split }) => split === 'validation');
  return [...new Set(people.map(({ fold }) => fold))].reduce((counts, fold) => {
    const others = people.map((own) => +(hasValidation ? own.split === 'validation' : own.fold !== fold));
    const own = people.map((person) => +(person.split === 'test' && person.fold === fold));
    return addCounts(counts, responses, thresholdFor(responses, level, others), own);
  }, total);
}

/** Each cohort has its own threshold, which is set again in every draw. Null where no reported person had a seizure. */
export function findingsAt(cohorts: readonly Responses[], level: number): Findings | null {
  const countsWith = (weightsOf: (responses: Responses) => Weights): Counts =>
    cohorts.reduce((counts, responses) => {
      const weights = weightsOf(responses);
      return addCounts(counts, responses, thresholdFor(responses, level, weights), weights);
    }, NO_COUNTS);
  const counts = countsWith(reported);
  const { people, found, seizures } = counts;
  if (people === 0) return null;
  const random = seededRandom(1, 'alarms');
  const drawn = range(DRAWS).map(() =>
    countsWith((responses) => {
      const weights = reported(responses);
      const times = drawCounts(random, sum(weights));
      return weights.map((weight) => weight && times.pop()!);
    }),
  );
  const draws = drawn.map((own) => own.found / own.seizures);
  const delayOf = (own: Counts): number => own.delaySeconds / own.found;
  // People who all fare alike show no spread, so the interval is at least that of as many independent seizures, and
  // of as many people where all or none were found.
  const least =
    found % seizures === 0 ? shareOfPeople((people * found) / seizures, people) : shareOfPeople(found, seizures);
  const { low, high } = people < 2 ? { low: 0, high: 1 } : percentileInterval(least.value, draws, people);
  return {
    ...counts,
    share: { value: least.value, low: Math.min(low, least.low), high: Math.max(high, least.high) },
    draws,
    mostlyMissedShare: shareOfPeople(counts.mostlyMissed, people),
    meanDelaySeconds: found > 0 && people > 1 ? percentileInterval(delayOf(counts), drawn.map(delayOf), people) : null,
    heldOut: cohorts.reduce((total, responses) => heldOutCounts(total, responses, level), NO_COUNTS),
  };
}
