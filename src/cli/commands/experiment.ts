import { Argument, Command, Option } from 'commander';
import { forgiving } from '../../compute/steps.ts';
import { InputError, messageOf } from '../../errors/input-error.ts';
import type { Experiment } from '../../experiments/experiment.ts';
import { openLab } from '../../experiments/lab.ts';
import { experimentNamed, EXPERIMENTS, runExperiment, tablesOf } from '../../experiments/registry.ts';
import type { ReadOptions } from '../../recordings/recording.ts';
import { isBundled } from '../../study/file/bundled.ts';
import { describeProtocol, describeSource, noteLines } from '../../study/query/describe.ts';
import { firstCohortOf } from '../../study/study.ts';
import { resultLines } from '../../study/query/table.ts';
import { openDataset } from '../disk-datasets.ts';
import { renaming, repeated, wholeNumber, withReadOptions } from '../options.ts';
import { checkOutputs, isSameFile, writeOutput } from '../output-files.ts';
import { printLines, tell } from '../output.ts';
import { progressBars } from '../progress.ts';
import { announceReplacement, experimentsAt, openStudy, studyPath, writeStudyFile } from '../study-files.ts';
import { checkpointFolder } from '../value-files.ts';
import { DEFAULT_WORKERS, withPool } from '../workers.ts';

interface Flags extends ReadOptions {
  out?: string;
  rename?: [string, string][];
  workers: number;
}

const flagsOf = ({ options, file }: Experiment): { flag: string; about: string }[] => [
  ...Object.values(options),
  ...(file ? [file] : []),
];
const ALL_FLAGS = [...new Set(EXPERIMENTS.flatMap(flagsOf).map(({ flag }) => flag))];
const nameOf = (flag: string): string => flag.split(' ')[0];
const textsFor = (flags: object, flag: string): string[] =>
  (flags as Record<string, string[]>)[new Option(flag).attributeName()] ?? [];

/** The command knows the flags of all experiments, so it is here that those of other ones are refused. */
function optionsFor(own: Experiment, flags: Flags): Record<string, unknown> {
  const taken = flagsOf(own).map(({ flag }) => flag);
  const foreign = ALL_FLAGS.find((flag) => !taken.includes(flag) && textsFor(flags, flag).length > 0);
  if (foreign)
    throw new InputError(
      `The experiment "${own.name}" does not take ${nameOf(foreign)}. ${taken.length > 0 ? `It takes ${taken.map(nameOf).join(', ')}` : 'Leave it out'}.`,
    );
  const options: Record<string, unknown> = {};
  for (const [key, { flag, parse }] of Object.entries(own.options)) {
    for (const text of textsFor(flags, flag)) {
      try {
        options[key] = parse(text, options[key]);
      } catch (error) {
        throw new InputError(`${nameOf(flag)} ${text}: ${messageOf(error)}`);
      }
    }
  }
  return options;
}

async function experiment(name: string, studyName: string, folders: string[], flags: Flags): Promise<void> {
  if (!flags.out && isBundled(studyName))
    throw new InputError(
      `The bundled study "${studyName}" is not changed in place. Name a file for the result with --out.`,
    );
  const [own, { out = studyName }] = [experimentNamed(name), flags];
  const options = optionsFor(own, flags);
  if (folders.length > 1 && !own.takesAllCohorts)
    throw new InputError(`The experiment "${name}" runs on one cohort. Give only the folder of the study's first.`);
  const fileOut = own.file && textsFor(flags, own.file.flag).at(-1);
  const opened = await openStudy(studyName);
  const inPlace = await isSameFile(out, studyName);
  await checkOutputs(
    [
      [out, 'a study'],
      [fileOut, 'a model file'],
    ],
    [...folders, inPlace ? undefined : studyPath(studyName)],
  );
  const stored = await experimentsAt(out, opened);
  if (!stored) await announceReplacement(out, tell);
  const study = { ...opened, results: { ...opened.results, ...stored } };
  const datasets = [];
  for (const folder of folders) datasets.push(await openDataset(folder, flags));
  const [dataset, ...further] = datasets;
  const steps = checkpointFolder(`${out}.${name}.checkpoint`, [study.provenance, study.scores.auc, options]);
  const checkpoint = forgiving(steps, (error) =>
    tell(`Note: The experiment goes on without checkpoints. ${messageOf(error)}`),
  );
  const bars = progressBars();
  const added = await withPool(flags.workers, async (pool) =>
    runExperiment(await openLab(study, dataset, pool, checkpoint, bars.update, further), name, options),
  ).finally(bars.stop);

  // Another experiment may have added its result to the file meanwhile, or another run may have replaced it.
  const results = await experimentsAt(out, study);
  if (!results && inPlace)
    throw new InputError(
      `${out} was replaced while the experiment ran, and is left as it is. Run the experiment again on it.`,
    );
  await writeStudyFile(out, { ...study, results: { ...study.results, ...results, ...added } }, tell, own.result.key);
  if (fileOut) await writeOutput(fileOut, 'a model file', own.file!.text(added[own.result.key], firstCohortOf(study)));
  await steps.clear();
  await printLines([
    `Saved to ${out}.`,
    `${describeSource(firstCohortOf(study))}.`,
    describeProtocol(firstCohortOf(study)),
    ...noteLines(study),
    ...resultLines(tablesOf({ ...study, results: added })),
  ]);
}

export function experimentCommand(): Command {
  const help = EXPERIMENTS.flatMap((own) => [
    `  ${own.name.padEnd(19)} ${own.about}`,
    ...flagsOf(own).map(({ flag, about }) => `    ${flag.padEnd(26)} ${about}`),
  ]);
  const command = new Command('experiment')
    .description("test a study's claims on its recordings, and store the result in it")
    .addArgument(new Argument('<NAME>').choices(EXPERIMENTS.map(({ name }) => name)))
    .argument('<STUDY>', 'a study file, or the name of a bundled study')
    .argument(
      '<FOLDER...>',
      'the recordings that it was made from; of several cohorts, the first in its report, or all for "alarms" and "tolerance"',
    )
    .option('--out <FILE>', 'write the study here (default: in place)')
    .option('--rename <LABEL=NAME>', 'as it was given to run', renaming)
    .option('--workers <N>', 'worker threads', wholeNumber(1, 256), DEFAULT_WORKERS)
    .addHelpText('after', ['', 'Experiments:', ...help].join('\n'));
  for (const flag of ALL_FLAGS) command.option(flag, 'for the experiments that list it below', repeated);
  return withReadOptions(command).action(experiment);
}
