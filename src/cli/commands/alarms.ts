import type { Command } from 'commander';
import { describeClips, describeThresholds, eventFacts, whyNoDailyRate } from '../../experiments/alarms/describe.ts';
import { alarmOf, type Detector } from '../../experiments/alarms/detectors.ts';
import { DEFAULT_POSTPROCESSING } from '../../experiments/alarms/events/detection.ts';
import { EVENT_RULES, type EventScores, type RulesName } from '../../experiments/alarms/events/scoring.ts';
import { describeLadderSource, type Ladder, ladderNotes, ladderTable } from '../../experiments/alarms/ladder-table.ts';
import { SHAH_SOURCE } from '../../experiments/alarms/quoted.ts';
import { resultOf } from '../../experiments/results.ts';
import type { Study } from '../../study/study.ts';
import { section, withInterval } from '../report-tables.ts';
import { exportAlarmsCommand } from './export-alarms.ts';
import { scoreEventsCommand } from './score-events.ts';

export const ALARM_COMMANDS: (() => Command)[] = [scoreEventsCommand, exportAlarmsCommand];

function detectorRows(
  study: Study,
): (Omit<Detector, 'scores'> & { rules: RulesName; thresholds: number[]; events: EventScores })[] {
  const alarms = resultOf(study, 'alarms');
  return (alarms?.detectors ?? []).flatMap((detector) => {
    const { name, electrodes, auc } = detector;
    const alarm = alarmOf(alarms!, detector, DEFAULT_POSTPROCESSING);
    const thresholds = [...alarm.thresholds].sort(([a], [b]) => a - b).map(([, threshold]) => threshold);
    return (Object.keys(EVENT_RULES) as RulesName[]).map((rules) => ({
      name,
      electrodes,
      auc,
      rules,
      thresholds,
      events: alarm.scores(rules),
    }));
  });
}

function detectorLines(study: Study): string[] {
  const rows = detectorRows(study);
  if (rows.length === 0) return [];
  const notes = [
    describeThresholds(study),
    whyNoDailyRate(rows[0].events),
    ...describeClips(resultOf(study, 'alarms')!),
  ];
  return [
    ...section(
      'Alarms',
      ['Design', 'AUC', 'Rules', ...eventFacts(rows[0].events).map(([title]) => title)],
      rows.map(({ name, auc, rules, events }) => [
        name,
        withInterval(auc),
        EVENT_RULES[rules].name,
        ...eventFacts(events).map(([, value]) => value),
      ]),
    ),
    ...notes.filter((note) => note !== null),
  ];
}

function ladderLines(title: string, ladder: Ladder | null): string[] {
  if (!ladder) return [];
  const { header, rows } = ladderTable(ladder, withInterval);
  return [...section(`${title}. ${describeLadderSource(ladder)}`, header, rows), ...ladderNotes(ladder), SHAH_SOURCE];
}

export function alarmLines(study: Study): string[] {
  return [
    ...detectorLines(study),
    ...ladderLines('CNN-LSTM', resultOf(study, 'ladder')),
    ...ladderLines('Ear channels', resultOf(study, 'earChannels')),
  ];
}

export function alarmJson(study: Study): object {
  return {
    alarms: detectorRows(study),
    ladder: resultOf(study, 'ladder'),
    earChannels: resultOf(study, 'earChannels'),
  };
}
