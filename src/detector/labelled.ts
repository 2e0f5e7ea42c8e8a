// A detector's alarms against the labels of the recording that it ran on.

import type { DatasetEntry, Span } from '../recordings/recording.ts';
import { endOf } from '../recordings/spans.ts';
import { type ClassRule, labelsIn } from '../signal/stretches.ts';
import { taskOf } from '../tasks/tasks.ts';
import type { Detector } from './detector.ts';

/** The labels that the detector was trained on, and those that its task recognises in this recording. */
function ruleIn(detector: Detector, entry: DatasetEntry): ClassRule {
  const { positive, negative, restIsNegative } = detector.task.rule;
  const recognised = taskOf(detector).ruleFor(labelsIn([entry]));
  const further = (labels: string[]): string[] =>
    labels.filter((label) => !positive.includes(label) && !negative.includes(label));
  return {
    positive: [...positive, ...further(recognised.positive)],
    negative: [...negative, ...further(recognised.negative)],
    restIsNegative,
  };
}

/** What the detector should find, within the recording. Null if the recording has no labels for its task. */
export function referenceOf(detector: Detector, entry: DatasetEntry): Span[] | null {
  const { events, recording } = entry;
  const { positive, negative, restIsNegative } = ruleIn(detector, entry);
  if (!events || !(restIsNegative || events.some(({ label }) => positive.includes(label) || negative.includes(label))))
    return null;
  const markerSeconds = taskOf(detector).markersAreTrials ? detector.features.windowSeconds : 0;
  return events
    .filter(({ label }) => positive.includes(label))
    .map((event) => {
      const onsetSeconds = Math.max(0, event.onsetSeconds);
      const end = event.durationSeconds > 0 ? endOf(event) : event.onsetSeconds + markerSeconds;
      return { onsetSeconds, durationSeconds: Math.min(recording.durationSeconds, end) - onsetSeconds };
    })
    .filter(({ durationSeconds }) => durationSeconds > 0);
}
