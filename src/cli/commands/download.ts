import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { downloadSet } from '../download/download-set.ts';
import { PHYSIONET, PUBLIC_SETS } from '../download/public-sets.ts';
import { printLines } from '../output.ts';
import { progressBars } from '../progress.ts';

function parseAddress(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password && !url.search) return url;
  throw new InvalidArgumentError(`Give a plain web address, such as ${PHYSIONET}.`);
}

async function download(name: string, folder: string, flags: { from: URL; subjects?: string }): Promise<void> {
  const [set, bars] = [PUBLIC_SETS[name], progressBars()];
  const count = await downloadSet(set, folder, flags, bars).finally(bars.stop);
  await printLines([
    `${count} files are in ${folder}, and match their checksums.`,
    `Next: electrode-studio run ${JSON.stringify(folder)} --task ${set.task} --out ${name}.eegstudy`,
  ]);
}

export function downloadCommand(): Command {
  return new Command('download')
    .description('fetch a public dataset from PhysioNet; repeat it to resume')
    .addArgument(new Argument('<SET>', 'the dataset').choices(Object.keys(PUBLIC_SETS)))
    .argument('<FOLDER>', 'where to put it; no file there is written over')
    .option('--subjects <LIST>', 'only these, by number or name, such as 1-3,5 or chb01 (default: all)')
    .addOption(
      new Option('--from <URL>', "a mirror of the site, or of the set's folder")
        .argParser(parseAddress)
        .default(new URL(PHYSIONET), PHYSIONET),
    )
    .addHelpText('after', '\nThis has been tested against a local server only. It has not met the real PhysioNet.')
    .action(download);
}
