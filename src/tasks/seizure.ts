import { isSeizureLabel } from '../recordings/labels/seizures.ts';
import { type Task, WIDE_BAND } from './task.ts';

export const SEIZURE_TASK: Task = {
  ...WIDE_BAND,
  id: 'seizure',
  name: 'Seizure detection',
  order: 1,
  nouns: { one: 'seizure', many: 'seizures' },
  classNames: ['background', 'seizure'],
  ruleFor: (labels) => ({
    positive: labels.filter((label) => isSeizureLabel(label)),
    negative: [],
    restIsNegative: true,
  }),
  labelHint: 'Label seizures "sz", with an onset and a duration in seconds.',
  markLabel: 'sz',
  raisesAlarms: true,
  wantsBothSides: true,
};
