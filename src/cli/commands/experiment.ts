import { Argument, Command } from 'commander';
import { forgiving } from '../../compute/steps.ts';
import { InputError, messageOf } from '../../errors/input-error.ts';
import { type ExperimentName, type ExperimentOptions, EXPERIMENTS } from '../../experiments/catalogue.ts';
import { retrainedModelFile } from '../../experiments/evidence.ts';
import { openLab } from '../../experiments/lab.ts';
import { runExperiment } from '../../experiments/run-experiment.ts';
import type { ReadOptions } from '../../recordings/recording.ts';
import { inReadingOrder } from '../../scalp/electrodes.ts';
import { isBundled } from '../../study/file/bundled.ts';
import { writeStudy } from '../../study/file/study-file.ts';
import { parseSizes } from '../../study/plan/sizes.ts';
import { checkpointFolder } from '../checkpoint-folder.ts';
import { openDataset } from '../disk-files.ts';
import { parseElectrodes, renaming, wholeNumber } from '../options.ts';
import { printLines, tell } from '../output.ts';
import { progressBars } from '../progress.ts';
import { withReadOptions } from '../read-options.ts';
import { checkWritable, openStudy, resultsAt, writeAtomically } from '../study-files.ts';
import { DEFAULT_WORKERS, withPool } from '../workers.ts';
import { withSetupOption } from './one-class.ts';
import { reportLines } from './report.ts';

interface Flags extends Omit<ExperimentOptions, 'setups'>, ReadOptions {
  setup?: ExperimentOptions['setups'];
  out?: string;
  modelOut?: string;
  rename?: [string, string][];
  workers: number;
}

async function experiment(name: ExperimentName, studyName: string, folder: string, flags: Flags): Promise<void> {
  if (!flags.out && isBundled(studyName))
    throw new InputError(
      `The bundled study "${studyName}" is not changed in place. Name a file for the result with --out.`,
    );
  const { out = studyName, modelOut, sizes, designs, seeds, episodes, electrodes, setup: setups } = flags;
  if (modelOut && name !== 'retrain')
    throw new InputError('--model-out goes with the experiment "retrain". Leave it out.');
  if (setups && name !== 'one-class')
    throw new InputError('--setup goes with the experiment "one-class". Leave it out.');
  for (const path of [out, modelOut]) if (path) await checkWritable(path);
  const opened = await openStudy(studyName);
  const study = { ...opened, results: { ...opened.results, ...(await resultsAt(out, opened)) } };
  const dataset = await openDataset(folder, flags);
  const steps = checkpointFolder(`${out}.${name}.checkpoint`, [study.provenance, study.scores.auc]);
  const checkpoint = forgiving(steps, (error) =>
    tell(`Note: The experiment goes on without checkpoints. ${messageOf(error)}`),
  );
  const bars = progressBars();
  const added = await withPool(flags.workers, async (pool) =>
    runExperiment(await openLab(study, dataset, pool, checkpoint, bars.update), name, {
      sizes,
      designs,
      seeds,
      episodes,
      electrodes,
      setups,
    }),
  ).finally(bars.stop);

  // Another experiment may have added its result to the file meanwhile, or another run may have replaced it.
  const results = await resultsAt(out, study);
  if (!results && out === studyName)
    throw new InputError(
      `${out} was replaced while the experiment ran, and is left as it is. Run the experiment again on it.`,
    );
  await writeAtomically(out, writeStudy({ ...study, results: { ...study.results, ...results, ...added } }));
  if (modelOut) await writeAtomically(modelOut, Buffer.from(retrainedModelFile(study, added.retrained!.at(-1)!)));
  await steps.clear();
  await printLines([`Saved to ${out}.`, ...reportLines({ ...study, results: added })]);
}

export function experimentCommand(): Command {
  const command = new Command('experiment')
    .description("test a study's claims on its recordings, and store the result in it")
    .addArgument(new Argument('<NAME>').choices(Object.keys(EXPERIMENTS)))
    .argument('<STUDY>', 'a study file, or the name of a bundled study')
    .argument('<FOLDER>', 'the recordings that it was made from')
    .option('--out <FILE>', 'write the study here (default: in place)')
    .option('--sizes <LIST>', 'the electrode counts to test', parseSizes)
    .option('--designs <N>', 'rank-preservation: designs of each size (default: 50)', wholeNumber(3))
    .option('--seeds <N>', 'rank-preservation: retrainings of each design (default: 3)', wholeNumber(2))
    .option(
      '--episodes <N>',
      'paper-model: the most episodes for a model; cnn-lstm, ear-channels: training steps',
      wholeNumber(1),
    )
    .option('--electrodes <LIST>', 'retrain, alarms, one-class: the design, such as F7,T7', (text) =>
      inReadingOrder(parseElectrodes(text)),
    )
    .option('--model-out <FILE>', 'retrain: also write the models as JSON')
    .option('--rename <LABEL=NAME>', 'as it was given to run', renaming)
    .option('--workers <N>', 'worker threads', wholeNumber(1, 256), DEFAULT_WORKERS)
    .addHelpText(
      'after',
      `\nExperiments:\n${Object.entries(EXPERIMENTS)
        .map(([name, { about }]) => `  ${name.padEnd(19)} ${about}`)
        .join('\n')}`,
    );
  return withReadOptions(withSetupOption(command, 'one-class: score these channels')).action(experiment);
}
