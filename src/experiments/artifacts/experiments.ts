import { whyNoAlarms } from '../alarms/describe.ts';
import { defineExperiment, electrodesOption } from '../experiment.ts';
import { answerDetector, detectorAccuracy, detectorJson, detectorTables, notesOf, sizeChart } from './describe.ts';
import { DETECTOR, VETO } from './results.ts';
import { answerVeto, describeVetoSource, falseAlarms, missedSeizures, vetoNotes, vetoTable } from './veto-table.ts';

const paper = 'Ingolfsson et al. 2022: artifacts';

export const detectorExperiment = defineExperiment({
  name: 'artifact-detector',
  title: 'Can a small detector tell artifacts from clean signal?',
  about: 'Trains pruned trees that find artifacts within a memory budget.',
  paper,
  options: { electrodes: electrodesOption('the design') },
  result: DETECTOR,
  run: async (lab, options) => (await import('./train-detector.ts')).runDetector(lab, options),
  tables: (detector) => detectorTables(detector, notesOf(detector)),
  answer: answerDetector,
  chart: (detector) => detectorAccuracy(detector).chart,
  figures: (detector) => [{ kind: 'intervals', ...sizeChart(detector) }],
  json(study) {
    const detector = DETECTOR.of(study);
    return { artifactDetector: detector && detectorJson(detector) };
  },
});

export const vetoExperiment = defineExperiment({
  name: 'artifact-veto',
  title: 'Should alarms be held back during artifacts?',
  about: 'Holds seizure alarms back while a detector flags artifacts, on simulated recordings.',
  paper,
  action: 'Simulate the veto',
  options: { electrodes: electrodesOption('the design') },
  result: VETO,
  whyNot: whyNoAlarms,
  answer: answerVeto,
  chart: (veto) => missedSeizures(veto).chart,
  figures: (veto) => [{ kind: 'intervals', ...falseAlarms(veto).chart }],
  simulated: true,
  run: async ({ study, report, job }, { electrodes }) =>
    (await import('./run-veto.ts')).simulateVeto(study, electrodes, report, undefined, job),
  tables(veto) {
    const { header, rows } = vetoTable(veto);
    return [{ title: `Artifact veto. ${describeVetoSource(veto)}`, header, rows, notes: vetoNotes(veto) }];
  },
});

export default [detectorExperiment, vetoExperiment];
