import { Command } from 'commander';
import { benchmarkOnDemand } from '../../benchmark/on-demand.ts';
import { benchmarkTables } from '../../benchmark/tables.ts';
import { resultLines } from '../../study/query/table.ts';
import { wholeNumber } from '../options.ts';
import { printJson, printLines, tell } from '../output.ts';
import { benchmarkReading } from '../reading-benchmark.ts';
import { openStudy } from '../study-files.ts';
import { DEFAULT_WORKERS, withPool } from '../workers.ts';

async function bench({ json, hours, workers }: { json?: boolean; hours: number; workers: number }): Promise<void> {
  tell('Measuring on simulated recordings. This takes about half a minute.');
  const reading = await benchmarkReading(hours);
  // The other commands should not wait for TensorFlow.js to load.
  const { benchmarkMachine } = await import('../../benchmark/machine.ts');
  const result = await withPool(workers, (pool) => benchmarkMachine(pool, 'none', () => {}));
  const onDemand = await benchmarkOnDemand(await openStudy('seizure'));
  if (json) return printJson({ simulated: true, ...result, reading, onDemand });
  return printLines([
    'Measured on simulated recordings.',
    ...resultLines(benchmarkTables(result)),
    '',
    `Features of 23 channels at 256 Hz: ${reading.secondsPerHour.toFixed(2)} s an hour over ${hours} h, with at most ${Math.round(reading.peakMegabytes)} MB in memory.`,
    `A layout on demand, in the bundled seizure study: ${onDemand.map(({ layout, milliseconds }) => `${layout} ${Math.round(milliseconds)} ms`).join(', ')}.`,
  ]);
}

export function benchCommand(): Command {
  return new Command('bench')
    .description('measure each engine beside its baseline')
    .option('--json', 'print JSON')
    .option('--hours <N>', 'hours of signal to turn into features', wholeNumber(1, 300), 1)
    .option('--workers <N>', 'the most worker threads to try', wholeNumber(1, 256), DEFAULT_WORKERS)
    .action(bench);
}
