import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { diskFile } from '../../cli/disk-files.ts';
import { InputError } from '../../errors/input-error.ts';
import { memoryFile } from '../../testing/recording-files.ts';
import { needShared, readSharedJson } from '../../testing/shared.ts';
import { readEdf } from './read-edf.ts';

/** Lays a file out by hand from the specification. Signal `s` counts up from `1000 * s`, in steps of one unit. */
function handMade({ signals = [{}], records = 3, lists = null, ...file } = {}) {
  const rows = signals.map((signal) => ({ label: 'Cz', unit: 'uV', min: -32768, max: 32767, samples: 4, ...signal }));
  if (lists) rows.push({ label: 'EDF Annotations', unit: '', min: -1, max: 1, samples: 40 });
  const pad = (width, value) => String(value).padEnd(width, file.padding ?? ' ');
  const column = (width, valueOf) => rows.map((row) => pad(width, valueOf(row))).join('');
  const header = [
    pad(8, file.version ?? 0) +
      pad(80, 'P1 F 02-MAY-1951 Jane_Doe') +
      pad(80, 'Startdate 03-MAR-2002') +
      '03.03.0210.00.00',
    pad(8, file.headerBytes ?? 256 * (rows.length + 1)) + pad(44, file.reserved ?? ''),
    pad(8, file.recordCount ?? records) + pad(8, file.recordSeconds ?? 1) + pad(4, file.signalCount ?? rows.length),
    column(16, (row) => row.label) + column(80, () => '') + column(8, (row) => row.unit),
    column(8, (row) => row.min) + column(8, (row) => row.max) + column(8, () => -32768) + column(8, () => 32767),
    column(80, () => '') + column(8, (row) => row.samples) + column(32, () => '') + (file.afterHeader ?? ''),
  ];
  const parts = [Buffer.from(header.join(''), 'latin1')];
  for (let record = 0; record < records; record++) {
    for (const [index, { samples }] of rows.slice(0, signals.length).entries()) {
      parts.push(
        Buffer.from(Int16Array.from({ length: samples }, (_, i) => 1000 * index + record * samples + i).buffer),
      );
    }
    if (lists) parts.push(Buffer.from(lists[record].padEnd(80, '\0'), 'latin1'));
  }
  return Buffer.concat(parts);
}

const open = (bytes) => readEdf(memoryFile('a.edf', bytes));
const span = (onsetSeconds, durationSeconds) => ({ onsetSeconds, durationSeconds });
const read = async (recording, indices, ...times) => (await recording.read(indices, span(...times))).map((x) => [...x]);
const stamps = (...seconds) => seconds.map((second) => `+${second}\x14\x14\0`);

test('real files read as MNE-Python reads them', async (context) => {
  const expected = Object.entries(readSharedJson(context, 'data/formats/expected.json'));
  const cases = expected.filter(([path]) => /\.[eb]df$/.test(path));
  expect(cases.length).toBeGreaterThan(10);
  for (const [path, { durationSeconds, firstChannel, annotations }] of cases) {
    const recording = await readEdf(await diskFile(needShared(context, `data/formats/${path}`)));
    expect(recording.segments, path).toEqual([span(0, durationSeconds)]);
    expect(recording.signals[0].rateHz, path).toBe(firstChannel.rateHz);

    const [samples] = await read(recording, [0], 0, durationSeconds);
    const mean = samples.reduce((sum, x) => sum + x) / samples.length;
    const std = Math.sqrt(samples.reduce((sum, x) => sum + (x - mean) ** 2, 0) / samples.length);
    // Single precision limits the accuracy of signals that ride on a large offset.
    const tolerance = 1e-3 + 1e-7 * Math.abs(mean);
    const wanted = [...firstChannel.firstSamples, firstChannel.mean, firstChannel.std];
    [...samples.slice(0, 4), mean, std].forEach((x, i) =>
      expect(Math.abs(x - wanted[i]), path).toBeLessThan(tolerance),
    );
    // MNE keeps the codes of a Status signal apart from annotations.
    expect(recording.events.filter(({ label }) => !/^\d+$/.test(label)).slice(0, 8), path).toEqual(
      annotations.map(([onset, duration, label]) => ({ ...span(expect.closeTo(onset, 4), duration), label })),
    );
  }
});

describe('samples', () => {
  test('signals of different rates are cut to the same span, across records', async () => {
    const recording = await open(handMade({ signals: [{}, { label: 'Pz', samples: 2 }] }));
    expect(recording.warnings).toEqual([]);
    expect(await read(recording, [1, 0], 0.5, 1)).toEqual([
      [1001, 1002],
      [2, 3, 4, 5],
    ]);
  });

  test('a span that rounds past the end keeps its length', async () => {
    expect(await read(await open(handMade()), [0], 2.625, 0.375)).toEqual([[10, 11]]);
  });

  test.each([
    ['UV', 1],
    ['\xb5V', 1],
    ['\xc2\xb5V', 1],
    ['\xce\xbcV', 1],
    ['\x83\xcaV', 1],
    ['microV', 1],
    ['uVolts', 1],
    ['mV', 1e3],
    ['V', 1e6],
    ['nV', 1e-3],
  ])('the unit %j is %d microvolts', async (unit, microvolts) => {
    const recording = await open(handMade({ signals: [{ unit }] }));
    expect(await read(recording, [0], 0.25, 0.25)).toEqual([[Math.fround(microvolts)]]);
    expect(recording.warnings).toEqual([]);
  });

  test('a long file is never read whole, and only its header when opened', async () => {
    const file = memoryFile('a.edf', handMade({ signals: [{ samples: 10_000 }], records: 300 }));
    const lengths = [];
    const recording = await readEdf({ ...file, read: (at, length) => (lengths.push(length), file.read(at, length)) });
    expect(lengths).toEqual([256, 256]);
    const [samples] = await recording.read([0], span(0, 300));
    expect(Math.max(...lengths)).toBeLessThan(file.sizeBytes / 5);
    expect(samples.every((x, i) => x === (i << 16) >> 16)).toBe(true);
  });
});

describe('annotations and gaps', () => {
  test('EDF+D has a segment for each stretch, and no read crosses a gap', async () => {
    const recording = await open(handMade({ reserved: 'EDF+D', lists: stamps(0.25, 1.25, 10.25) }));
    expect(recording.segments).toEqual([span(0, 2), span(10, 1)]);
    expect(recording.durationSeconds).toBe(11);
    expect(await read(recording, [0], 10.5, 0.5)).toEqual([[10, 11]]);
    await expect(read(recording, [0], 1, 2)).rejects.toThrow(/no unbroken signal/);
    await expect(read(recording, [0], 9.5, 1)).rejects.toThrow(/no unbroken signal/);
  });

  test('a list may hold several texts, lack a duration, or run on from the time stamp', async () => {
    const lists = [
      '+0\x14\x14\0+2\x150.5\x14a\x14b\x14\0',
      '+1\x14\x14+1.5\x14Ger\xe4t\x14\0',
      '+2\x14\x14\0+?\x14c\x14\0',
    ];
    const { events, warnings } = await open(handMade({ reserved: 'EDF+C', lists }));
    expect(events.map(Object.values)).toEqual([
      [1.5, 0, 'Gerät'],
      [2, 0.5, 'a'],
      [2, 0.5, 'b'],
    ]);
    expect(warnings).toEqual([expect.stringMatching(/not UTF-8/), expect.stringMatching(/without a readable time/)]);
  });
});

describe('faulty headers', () => {
  test.each([
    [{ recordCount: -1 }, /"-1" data records/],
    [{ recordCount: 7 }, /"7" data records/],
    [{ headerBytes: 256 }, /from byte 512/],
    [{ headerBytes: 515, afterHeader: '   ' }, /from byte 515/],
    [{ signals: [{ unit: '' }] }, /Microvolts were assumed/],
    [{ signals: [{}, {}] }, /repeats/],
    [{ signals: [{}, { label: 'Pz', min: 0, max: 0 }] }, /"Pz" has no usable range/],
    [{ reserved: 'EDF+C', lists: stamps(0, 0, 0) }, /marked as continuous/],
    [{ padding: '\0', recordSeconds: '1,0' }, /^$/],
  ])('%j is mended', async (fault, warning) => {
    const recording = await open(handMade(fault));
    expect(recording.warnings.join()).toMatch(warning);
    expect(await read(recording, [0], 2, 1)).toEqual([[8, 9, 10, 11]]);
  });

  test('a cut-off last record is left out', async () => {
    const recording = await open(handMade().subarray(0, -3));
    expect(recording.durationSeconds).toBe(2);
    expect(recording.warnings.join()).toMatch(/last 5 bytes/);
  });

  test.each([
    [{ version: '<html>' }, /version is "<html>"/],
    [{ signalCount: 'x' }, /number of signals is "x"/],
    [{ signalCount: 99 }, /its header needs 25600/],
    [{ recordSeconds: 0 }, /duration of a data record is "0"/],
    [{ headerBytes: 520 }, /size in bytes is "520"/],
    [{ records: 0 }, /less than one data record/],
    [{ signals: [{ max: 'high' }] }, /range of "Cz" is "physical -32768 to high/],
    [{ reserved: 'EDF+D' }, /record 1 has no time stamp/],
    [{ reserved: 'EDF+D', lists: stamps(0, 5, 2) }, /record 3 is stamped 2 s/],
  ])('%j is refused', async (fault, cause) => {
    const error = await open(handMade(fault)).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(cause);
    expect(error.message).toMatch(/^a\.edf.*again/);
  });

  test('any damage gives a readable recording or a clean error', async () => {
    const sound = handMade({ signals: [{}, { label: 'Pz', samples: 2 }], reserved: 'EDF+D', lists: stamps(0, 1, 5) });
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('0199-+.e \0\x14\x15')));
    const place = fc.integer({ min: 0, max: sound.length - 1 });
    const damage = fc.asyncProperty(
      fc.array(fc.tuple(place, byte), { maxLength: 30, size: 'max' }),
      fc.nat(200),
      async (edits, cut) => {
        const bytes = Uint8Array.from(sound.subarray(0, sound.length - cut));
        for (const [at, value] of edits) bytes[at] = value;
        const recording = await open(bytes).catch((error) => void expect(error).toBeInstanceOf(InputError));
        for (const segment of recording?.segments ?? []) await recording.read([...recording.signals.keys()], segment);
      },
    );
    await fc.assert(damage, { seed: 1, numRuns: 2000 });
  });
});

test('neither the patient nor the date is kept', async () => {
  expect(JSON.stringify(await open(handMade()))).not.toMatch(/Jane|1951|2002|03\.03/);
});
