import { whyNoAlarms } from '../alarms/describe.ts';
import { defineExperiment, electrodesOption } from '../experiment.ts';
import { detectorJson, detectorTables, notesOf } from './describe.ts';
import { DETECTOR, VETO } from './results.ts';
import { describeVetoSource, vetoNotes, vetoTable } from './veto-table.ts';

export const detectorExperiment = defineExperiment({
  name: 'artifact-detector',
  title: 'How well do a few small trees find artifacts?',
  about: 'Trains pruned trees that find artifacts within a memory budget.',
  options: { electrodes: electrodesOption('the design') },
  result: DETECTOR,
  partOfTask: 'artifact',
  run: async (lab, options) => (await import('./train-detector.ts')).runDetector(lab, options),
  tables: (detector) => detectorTables(detector, notesOf(detector)),
  json(study) {
    const detector = DETECTOR.of(study);
    return { artifactDetector: detector && detectorJson(detector) };
  },
});

export const vetoExperiment = defineExperiment({
  name: 'artifact-veto',
  title: 'What does it cost to ignore alarms during artifacts?',
  about: 'Lets such trees veto seizure alarms, on simulated recordings.',
  options: { electrodes: electrodesOption('the design') },
  result: VETO,
  whyNot: whyNoAlarms,
  run: async ({ study, report }, { electrodes }) =>
    (await import('./run-veto.ts')).simulateVeto(study, electrodes, report),
  tables(veto) {
    const { header, groups } = vetoTable(veto);
    return [
      { title: `Artifact veto. ${describeVetoSource(veto)}`, header, rows: groups.flat(), notes: vetoNotes(veto) },
    ];
  },
});

export default [detectorExperiment, vetoExperiment];
