import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { Command } from 'commander';
import { InputError } from '../../errors/input-error.ts';
import { describeData } from '../../experiments/artifacts/describe.ts';
import { detectorAsC, readDetector } from '../../experiments/artifacts/file.ts';
import { type ArtifactDetector, DETECTOR } from '../../experiments/artifacts/results.ts';
import { isBundled } from '../../study/file/bundled.ts';
import { STUDY_EXTENSION } from '../../study/file/study-file.ts';
import { causeOf } from '../disk-writes.ts';
import { checkOutputs, writeOutput } from '../output-files.ts';
import { printLines } from '../output.ts';
import { packagePath } from '../package-path.ts';
import { openStudy } from '../study-files.ts';

async function openDetector(path = packagePath('models/artifact-detector.json')): Promise<ArtifactDetector> {
  if (path.endsWith(STUDY_EXTENSION) || (isBundled(path) && !existsSync(path))) {
    const detector = DETECTOR.of(await openStudy(path));
    if (detector) return detector;
    throw new InputError(
      `${path} holds no artifact detector. Add one with "experiment artifact-detector", or train one with "artifact".`,
    );
  }
  const bytes = await readFile(path).catch((error) => {
    throw new InputError(`${path} cannot be read: ${causeOf(error)}. Give a study, or a file from "artifact --out".`);
  });
  return readDetector(new TextDecoder().decode(bytes), path);
}

async function exportArtifact(path: string | undefined, { out }: { out: string }): Promise<void> {
  await checkOutputs([[out, 'an exported C file']], [path]);
  const detector = await openDetector(path);
  await writeOutput(out, 'an exported C file', detectorAsC(detector));
  await printLines([`Saved to ${out}. ${describeData(detector)}.`]);
}

export function exportArtifactCommand(): Command {
  return new Command('export-artifact')
    .description('write a trained artifact detector and its feature code as C')
    .argument('[DETECTOR]', 'a file from "artifact --out", or a study that holds one (default: the bundled detector)')
    .requiredOption('--out <FILE>', 'the C file to write')
    .action(exportArtifact);
}
