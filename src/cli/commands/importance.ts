import { Command, Option } from 'commander';
import { InputError } from '../../errors/input-error.ts';
import { performer } from '../../experiments/lab.ts';
import { eegnetRanking } from '../../experiments/rankings/eegnet-ranking.ts';
import { forestImportance } from '../../experiments/rankings/forest-ranking.ts';
import { bestFirst, combineRankings } from '../../experiments/rankings/rankings.ts';
import { windowsToRead } from '../../experiments/rankings/reading.ts';
import { describeThinning } from '../../experiments/rankings/summaries.ts';
import { referenceOf } from '../../scalp/montages.ts';
import { chooseProtocol } from '../../study/plan/protocol.ts';
import { tableLines } from '../../study/query/table.ts';
import type { Task } from '../../tasks/task.ts';
import { taskNamed, TASKS } from '../../tasks/tasks.ts';
import { type CohortFlags, selectCohort, withCohortOptions } from '../cohort-command.ts';
import { printJson, printLines, tell } from '../output.ts';
import { progressBars } from '../progress.ts';
import { withPool } from '../workers.ts';

const MEANINGS = {
  forest: 'Importance is the channel’s share of the impurity that a random forest removes.',
  eegnet: 'Importance is the AUC of an EEGNet on that channel alone, on subjects that it never saw.',
  combined: 'Importance is the share of the other channels that it beats, as a mean over the forest and EEGNet.',
};

/** These are about a study's model and designs, which play no part here. */
const NOTES_ON_STUDIES = ['task', 'calibration', 'uncounted-reference'];

interface Flags extends CohortFlags {
  task: Task;
  method: keyof typeof MEANINGS;
}

async function importance(folder: string, flags: Flags): Promise<void> {
  const { task, method, subject, seed } = flags;
  if (subject && method !== 'forest')
    throw new InputError(
      'EEGNet is scored on other people, so it cannot rank one subject. Use --subject with --method forest.',
    );
  const selection = await selectCohort(folder, task, flags);
  const { montage, provenance, subjects } = selection;
  const protocol =
    method === 'forest' ? null : chooseProtocol(subjects, provenance.task.classNames, provenance.data.name);
  const planned = { ...selection, windowSeconds: task.windowSeconds, seed };
  const notes = provenance.notes.filter((_, i) => !NOTES_ON_STUDIES.includes(provenance.noteCodes[i]));
  if (referenceOf(montage) === 'recorded') notes.push('Each electrode is read against the recorded reference.');
  for (const note of [...notes, ...describeThinning(windowsToRead(planned).counts)]) tell(`Note: ${note}`);

  const bars = progressBars();
  const rankings = await withPool(protocol ? flags.workers : 1, async (pool) => {
    const cohort = { ...planned, report: bars.update, perform: performer(pool) };
    return [
      ...(method === 'eegnet' ? [] : [await forestImportance(cohort)]),
      ...(protocol ? [(await eegnetRanking(cohort, protocol)).auc.map(({ value }) => value)] : []),
    ];
  }).finally(bars.stop);
  const values = method === 'combined' ? combineRankings(...rankings) : rankings[0];
  const rows = bestFirst(values).map((channel) => ({
    channel: montage.channels[channel].name,
    importance: values[channel],
  }));
  const { name, simulated, credit, limits } = provenance.data;
  const source = `${simulated ? 'Simulated recordings' : 'Measured'}: ${name}${subject ? `, ${subject}` : ''}.`;
  if (flags.json) {
    tell(source);
    return printJson(rows);
  }
  const table = tableLines(
    ['Channel', 'Importance'],
    rows.map((row) => [row.channel, row.importance.toFixed(3)]),
  );
  return printLines([source, ...table, MEANINGS[method], ...limits, credit].filter(Boolean));
}

export function importanceCommand(): Command {
  const command = new Command('importance')
    .description('rank the channels of a folder of recordings, best first')
    .argument('<FOLDER>', 'recordings with their labels: a folder or a zip')
    .requiredOption('--task <TASK>', TASKS.map(({ id }) => id).join(', '), taskNamed)
    .addOption(new Option('--method <METHOD>', 'how to rank').choices(Object.keys(MEANINGS)).default('forest'))
    .option('--subject <ID>', 'forest: rank for this person alone')
    .option('--montage <ID>', 'as for run');
  return withCohortOptions(command).action(importance);
}
