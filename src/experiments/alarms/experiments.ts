import { type ResultTable, withInterval } from '../../study/query/table.ts';
import { countOption, defineExperiment, electrodesOption, sizesOption } from '../experiment.ts';
import {
  answerEars,
  answerFewerChannels,
  describeLadderSource,
  ladderNotes,
  ladderTable,
  SHAH_SOURCE,
} from './cnn-lstm-table.ts';
import { describeClips, describeThresholds, eventFacts, whyNoAlarms, whyNoDailyRate } from './describe.ts';
import { alarmOf, type Detector, labelOf } from './detectors.ts';
import { DEFAULT_POSTPROCESSING } from './events/detection.ts';
import { EVENT_RULES, type EventScores, type RulesName } from './events/scoring.ts';
import { ALARMS, type Alarms, CNN_LSTM, EAR_CHANNELS, type Ladder } from './results.ts';

function detectorRows(
  alarms: Alarms | null,
): (Omit<Detector, 'scores'> & { rules: RulesName; thresholds: number[]; events: EventScores })[] {
  return (alarms?.detectors ?? []).flatMap((detector) => {
    const { name, electrodes, auc, estimated = false } = detector;
    const alarm = alarmOf(alarms!, detector, DEFAULT_POSTPROCESSING);
    const thresholds = [...alarm.thresholds].sort(([a], [b]) => a - b).map(([, threshold]) => threshold);
    return (Object.keys(EVENT_RULES) as RulesName[]).map((rules) => ({
      name,
      electrodes,
      auc,
      estimated,
      rules,
      thresholds,
      events: alarm.scores(rules),
    }));
  });
}

export const alarmsExperiment = defineExperiment({
  name: 'alarms',
  title: 'How many seizures does a design find?',
  about: 'Runs the study’s models through whole recordings, and counts seizures found and false alarms.',
  options: { electrodes: electrodesOption('a design to add') },
  result: ALARMS,
  takesAllCohorts: true,
  whyNot: whyNoAlarms,
  run: async (lab, options) => (await import('./run-detectors.ts')).runDetectors(lab, options),
  tables(alarms, study) {
    return [alarms, ...(alarms.further ?? [])].map((own, place) => {
      const rows = detectorRows(own);
      return {
        title: place === 0 ? 'Alarms' : `Alarms in ${alarms.further![place - 1].name}`,
        header: ['Design', 'AUC', 'Rules', ...eventFacts(rows[0].events).map(([title]) => title)],
        rows: rows.map(({ auc, rules, events, ...detector }) => [
          labelOf(detector),
          withInterval(auc),
          EVENT_RULES[rules].name,
          ...eventFacts(events).map(([, value]) => value),
        ]),
        notes: [describeThresholds(study), whyNoDailyRate(rows[0].events), ...describeClips(own)].filter(
          (note) => note !== null,
        ),
      };
    });
  },
  json: (study) => ({
    alarms: detectorRows(ALARMS.of(study)),
    furtherAlarms: (ALARMS.of(study)?.further ?? []).map((own) => ({ cohort: own.name, alarms: detectorRows(own) })),
  }),
});

const options = {
  sizes: sizesOption('the channel counts to test, among 20, 16, 8, 4 and 2'),
  episodes: countOption('episodes', 'training steps', 1),
};

const tablesCalled =
  (title: string) =>
  (ladder: Ladder): ResultTable[] => [
    {
      title: `${title}. ${describeLadderSource(ladder)}`,
      ...ladderTable(ladder, withInterval),
      notes: [...ladderNotes(ladder), SHAH_SOURCE],
    },
  ];

export const cnnLstmExperiment = defineExperiment({
  name: 'cnn-lstm',
  title: 'What does another kind of detector lose with fewer channels?',
  about: 'Trains a CNN-LSTM on ever fewer channels.',
  options,
  result: CNN_LSTM,
  whyNot: whyNoAlarms,
  run: async (lab, options) => (await import('./run-cnn-lstm.ts')).runLadder(lab, options),
  tables: tablesCalled('CNN-LSTM'),
  answer: answerFewerChannels,
});

export const earChannelsExperiment = defineExperiment({
  name: 'ear-channels',
  title: 'Do ear channels help?',
  about: 'Trains that CNN-LSTM with and without A1 and A2, on simulated recordings.',
  options,
  result: EAR_CHANNELS,
  run: async (lab, options) => (await import('./run-cnn-lstm.ts')).runEarChannels(lab, options),
  tables: tablesCalled('Ear channels'),
  answer: answerEars,
  simulated: true,
});

export default [alarmsExperiment, cnnLstmExperiment, earChannelsExperiment];
