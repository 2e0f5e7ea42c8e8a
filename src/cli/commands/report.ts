import { Command } from 'commander';
import { EXPERIMENTS, tablesOf } from '../../experiments/registry.ts';
import { describeCredit, describeProtocol, describeSource } from '../../study/query/describe.ts';
import { ROC } from '../../study/schemas.ts';
import { printJson, printLines, resultLines } from '../output.ts';
import { openStudy } from '../study-files.ts';

async function report(name: string, { json }: { json?: boolean }): Promise<void> {
  const study = await openStudy(name);
  const { simulated, limits } = study.provenance.data;
  if (!json) {
    const closing = ['', 'The command "experiment" adds to this report.', ...limits, describeCredit(study)];
    return printLines([
      `${describeSource(study)}.`,
      describeProtocol(study),
      ...resultLines(tablesOf(study)),
      ...closing,
    ]);
  }
  const results = EXPERIMENTS.map(({ json, result }) => json?.(study) ?? { [result.key]: result.of(study) });
  return printJson({
    name: study.name,
    source: describeSource(study),
    simulated,
    provenance: study.provenance,
    roc: ROC.of(study),
    trainingCurves: study.models.map(({ fold, size, losses }) => ({ fold, size, losses })),
    ...Object.assign({}, ...results),
  });
}

export function reportCommand(): Command {
  return new Command('report')
    .description('print the evidence that a study holds')
    .argument('<STUDY>', 'a study file, or the name of a bundled study')
    .option('--json', 'print JSON')
    .action(report);
}
