import { Command } from 'commander';
import { montageNamed, MONTAGES } from '../../scalp/montages.ts';
import { countDesigns } from '../../scalp/spaces.ts';
import { tableLines } from '../../study/query/table.ts';
import { printJson, printLines } from '../output.ts';

async function space({ montage, json }: { montage: string; json?: boolean }): Promise<void> {
  const result = countDesigns(montageNamed(montage));
  if (json) return printJson(result);
  const rows = [...Object.entries(result.counts), ['all', result.total] as const];
  return printLines(
    tableLines(
      ['Electrodes', 'Designs'],
      rows.map(([size, count]) => [size, count.toLocaleString('en')]),
    ),
  );
}

export function spaceCommand(): Command {
  return new Command('space')
    .description('count the feasible designs of a montage')
    .option('--montage <ID>', MONTAGES.map(({ id }) => id).join(', '), 'double-banana-20')
    .option('--json', 'print JSON')
    .action(space);
}
