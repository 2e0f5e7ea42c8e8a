import { advise } from '../errors/input-error.ts';
import { isArtifactLabel, isCleanLabel } from '../recordings/labels/artifacts.ts';
import { isSeizureLabel } from '../recordings/labels/seizures.ts';
import { ONE_SECOND, type Task } from './task.ts';

export const ARTIFACT_TASK: Task = {
  ...ONE_SECOND,
  id: 'artifact',
  name: 'Artifact detection',
  order: 4,
  nouns: { one: 'artifact', many: 'artifacts' },
  classNames: ['clean', 'artifact'],
  ruleFor(labels) {
    const restIsNegative = !labels.some(isCleanLabel);
    return {
      positive: labels.filter(isArtifactLabel),
      // A seizure is what must get past an artifact detector.
      negative: restIsNegative ? [] : labels.filter((label) => isCleanLabel(label) || isSeizureLabel(label)),
      restIsNegative,
    };
  },
  labelHint: `Label artifacts "artifact", "blink", "muscle" or with the codes of TUAR, such as "eyem". ${advise('On the command line, --positive names any others', 'For any other label, choose what it counts as')}.`,
  markersAreTrials: true,
  // Windows that overlapped could join two separate excerpts.
  overlap: 1,
  usesAllTime: true,
  notes: [
    'A design is scored on the artifacts of the whole head, whichever channels their labels name. Those shorter than a window are left out.',
  ],
  labelsArtifacts: true,
  ownExperiment: 'artifact-detector',
};
