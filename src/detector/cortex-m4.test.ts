import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { untrainedDetector } from '../testing/detectors.ts';
import { caseOf, exportedTo, glassesDetector, largestGap, rowsOf, STRICT_C } from '../testing/exported-detectors.ts';
import { needShared } from '../testing/shared.ts';
import { footprintOf } from './footprint.ts';

const BOARD = fileURLToPath(new URL('../testing/cortex-m4/board', import.meta.url));
const M4 = ['-mcpu=cortex-m4', '-mthumb', '-mfloat-abi=hard', '-mfpu=fpv4-sp-d16'];

function needTools(context) {
  const library = spawnSync('arm-none-eabi-gcc', [...M4, '-print-file-name=libm.a'], { encoding: 'utf8' }).stdout;
  if (library?.includes('/') && spawnSync('qemu-system-arm', ['--version']).status === 0) return;
  const message = 'needs Debian’s gcc-arm-none-eabi, libnewlib-arm-none-eabi and qemu-system-arm';
  if (process.env.REQUIRE_TOOLS) throw new Error(`This test ${message}, and REQUIRE_TOOLS lets no test skip.`);
  context.skip(true, message);
}

function runOnBoard(detector, channels) {
  const cwd = exportedTo(detector);
  const gcc = (...flags) => execFileSync('arm-none-eabi-gcc', [...M4, ...flags], { cwd });
  gcc(...STRICT_C, '-c', 'detector.c');
  gcc('-O2', '-I.', '--specs=nano.specs', '-nostartfiles', `-T${BOARD}.ld`, `${BOARD}.c`, 'detector.o', '-lm');
  writeFileSync(join(cwd, 'samples.bin'), Float32Array.from(rowsOf(channels).flat()));
  const flags = '-M mps2-an386 -nodefaults -display none -semihosting -icount shift=0 -kernel a.out';
  execFileSync('qemu-system-arm', flags.split(' '), { cwd, stdio: 'pipe', timeout: 120_000 });

  const bytesOf = (name) => Uint8Array.from(readFileSync(join(cwd, name))).buffer;
  const results = [...new Float32Array(bytesOf('results.bin'))];
  const [known, knownTicks, ticks, longestTicks, stateBytes, flashBytes, ramBytes] = new Uint32Array(
    bytesOf('figures.bin'),
  );
  // The board's timer runs at 25 MHz, and qemu lets a nanosecond pass for each instruction.
  expect(known / knownTicks).toBeCloseTo(40, 1);
  return {
    scores: results.filter((_, i) => i % 2 === 0),
    alarms: results.filter((_, i) => i % 2 === 1),
    calls: execFileSync('arm-none-eabi-nm', ['-uj', 'detector.o'], { cwd, encoding: 'utf8' }).trim().split('\n'),
    figures: {
      ...{ stateBytes, flashBytes, ramBytes },
      instructionsPerSecond: Math.round((40 * ticks * detector.rateHz) / channels[0].length),
      longestCallInstructions: 40 * longestTicks,
    },
  };
}

test.for([
  ['the bundled detector', await glassesDetector()],
  ['a linear network', untrainedDetector({ linear: true })],
])('a Cortex-M4 gives the alarms of %s, within the budget and the card’s counts', async ([, untuned], context) => {
  needTools(context);
  const path = needShared(context, 'data/seizure/sub-08/eeg/sub-08_task-seizure_run-02_eeg.edf');
  const { detector, channels, track, alarms } = await caseOf(untuned, path);
  const { figures, calls, ...board } = runOnBoard(detector, channels);
  const counted = footprintOf(detector);
  await context.annotate(JSON.stringify({ figures, counted }));

  expect(board.alarms).toEqual(alarms);
  expect(new Set(alarms).size).toBe(2);
  expect(largestGap(board.scores, track.scores)).toBeLessThan(1e-3);
  // A heap or double precision would show as further calls.
  expect(calls.filter((name) => !/^(logf|expf|sqrtf|mem(set|cpy|move))$/.test(name))).toEqual([]);

  expect(figures.flashBytes).toBeLessThanOrEqual(128_000);
  expect(figures.ramBytes).toBeLessThanOrEqual(64_000);
  expect(figures.instructionsPerSecond).toBeLessThan(6e6);

  expect(counted.stateBytes).toBe(figures.stateBytes);
  for (const key of ['flashBytes', 'ramBytes']) {
    expect(counted[key]).toBeGreaterThanOrEqual(figures[key]);
    expect(counted[key]).toBeLessThan(figures[key] + 4000);
  }
  expect(figures.instructionsPerSecond / counted.operationsPerSecond).toBeGreaterThan(2);
  expect(figures.instructionsPerSecond / counted.operationsPerSecond).toBeLessThan(6);
});
