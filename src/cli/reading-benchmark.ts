import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { timed } from '../compute/timing.ts';
import { readEdf } from '../recordings/edf/read-edf.ts';
import { writeEdf } from '../recordings/edf/write-edf.ts';
import { TEN_TWENTY } from '../recordings/simulator/options.ts';
import { symmetricMontage } from '../scalp/montages.ts';
import { extractWindows } from '../signal/feature-sets/sets.ts';
import { planWindows } from '../signal/window-plan.ts';
import { seededRandom } from '../stats/random.ts';
import { SEIZURE_TASK as task } from '../tasks/seizure.ts';
import { diskFile } from './disk-files.ts';

export interface ReadingBenchmark {
  hours: number;
  /** From an EDF file on disk to features, for 23 channels at 256 Hz, on one thread and with no window left out. */
  secondsPerHour: number;
  /** What the signal would take as 32-bit numbers, beside what the features take and the most that the process held. */
  signalMegabytes: number;
  featureMegabytes: number;
  peakMegabytes: number;
}

const RATE_HZ = 256;
const ELECTRODES = [...TEN_TWENTY, 'FT9', 'FT10', 'A1', 'A2'];

/** One file of an hour's noise stands for every hour. It is opened and decoded afresh each time. */
export async function benchmarkReading(hours: number): Promise<ReadingBenchmark> {
  const random = seededRandom(1, 'reading');
  const samplesUv = new Float32Array(3600 * RATE_HZ).map(() => 100 * (random() - 0.5));
  const folder = await mkdtemp(join(tmpdir(), 'electrode-studio-'));
  try {
    const path = join(folder, 'hour.edf');
    await writeFile(
      path,
      writeEdf({ signals: ELECTRODES.map((label) => ({ label, rateHz: RATE_HZ, samplesUv })), simulated: true }),
    );
    let peakBytes = 0;
    const { result, milliseconds } = await timed(async () => {
      const open = async (): ReturnType<typeof readEdf> => readEdf(await diskFile(path));
      const entries = [];
      while (entries.length < hours)
        entries.push({ subject: 'noise', split: null, events: [], recording: await open() });
      const { windows } = planWindows(entries, task.ruleFor([]), { ...task, maxPerClass: Infinity }, random);
      const track = (): number => (peakBytes = Math.max(peakBytes, process.memoryUsage.rss()));
      return extractWindows(
        entries,
        windows,
        symmetricMontage('all', ELECTRODES),
        { ...task.features, windowSeconds: task.windowSeconds },
        track,
      );
    });
    return {
      hours,
      secondsPerHour: milliseconds / 1000 / hours,
      signalMegabytes: (hours * ELECTRODES.length * samplesUv.byteLength) / 1e6,
      featureMegabytes: result.features.byteLength / 1e6,
      peakMegabytes: peakBytes / 1e6,
    };
  } finally {
    await rm(folder, { recursive: true });
  }
}
