import { readFile } from 'node:fs/promises';
import { Command } from 'commander';
import { InputError } from '../../errors/input-error.ts';
import { ownExperimentsOf } from '../../experiments/registry.ts';
import { mergeShards, type NamedShard } from '../../study/file/merge.ts';
import { readShard } from '../../study/file/shard.ts';
import { causeOf } from '../disk-writes.ts';
import { checkOutputs } from '../output-files.ts';
import { printLines, tell } from '../output.ts';
import { saveStudy } from '../save-study.ts';
import { announceReplacement } from '../study-files.ts';

async function merge(fileNames: string[], { out }: { out: string }): Promise<void> {
  await checkOutputs([[out, 'a study']], fileNames);
  await announceReplacement(out, tell);
  const shards: NamedShard[] = [];
  for (const fileName of fileNames) {
    const bytes = await readFile(fileName).catch((error) => {
      throw new InputError(`${fileName} cannot be read: ${causeOf(error)}. Give the files that --shard wrote.`);
    });
    shards.push({ ...readShard(bytes, fileName), fileName });
  }
  const study = mergeShards(shards);
  await printLines(await saveStudy(out, study));
  for (const { name } of ownExperimentsOf(study.provenance))
    tell(`Note: Shards leave out the task's experiments. Add one with "experiment ${name} STUDY FOLDER".`);
}

export function mergeCommand(): Command {
  return new Command('merge')
    .description('join all the shards of a study')
    .argument('<SHARDS...>', 'the files that were written with --shard, in any order')
    .requiredOption('--out <FILE>', 'the study file to write')
    .action(merge);
}
