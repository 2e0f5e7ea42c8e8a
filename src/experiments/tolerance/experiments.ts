import { defineExperiment, electrodesOption } from '../experiment.ts';
import { answerTolerance, toleranceTables } from './describe.ts';
import { TOLERANCE } from './results.ts';

const layout = electrodesOption('a layout to measure (default: the built-in devices and the leading designs)');

export default [
  defineExperiment({
    name: 'tolerance',
    title: 'How good must the hardware be?',
    about:
      'Adds noise, drift and hum, cuts bits, range and rate, and slips the device, to find the limits within which a layout keeps its score.',
    options: {
      electrodes: { ...layout, parse: (text, earlier: string[][] = []) => [...earlier, layout.parse(text)] },
    },
    result: TOLERANCE,
    takesAllCohorts: true,
    whyNot: ({ name, provenance }) =>
      provenance.training.encoder.absent === 'mask'
        ? `The models of ${name} read a whole montage, and not one device. Use a study of the preset "compact".`
        : null,
    run: async (lab, options) => (await import('./run.ts')).measureTolerance(lab, options),
    answer: answerTolerance,
    tables: toleranceTables,
  }),
];
