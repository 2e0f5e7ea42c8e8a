// The page that goes with an exported detector, in Markdown.

import { isPairModel } from '../model/weights.ts';
import { DISCLAIMER } from '../study/query/describe.ts';
import { heldOutFacts, heldOutSentence, HOW_HELD_OUT, kb, operationsWords } from './describe.ts';
import type { Detector } from './detector.ts';
import { footprintOf } from './footprint.ts';

/** Text from a study can then start no link, tag, block or cell. */
const plain = (text: string): string =>
  text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(/[\\`*_[\]<>|#~]|&(?=#?\w+;)/g, '\\$&');

const table = (title: string, rows: readonly (readonly string[])[]): string =>
  [`| ${title} | |`, '| --- | --- |', ...rows.map((row) => `| ${row.map(plain).join(' | ')} |`)].join('\n');

export const titleOf = ({ task, channels }: Detector): string => `${task.name} on ${channels.join(', ')}`;

export const describeTraining = ({ data }: Detector): string =>
  `Trained on ${data.simulated ? 'SIMULATED recordings, which say nothing of real people' : 'real recordings'}: ${data.name}.`;

export function cardOf(detector: Detector): string {
  const { channels, electrodes, rateHz, features, stepSeconds, smoothingSeconds, threshold, network, data } = detector;
  const { ramBytes, flashBytes, stateBytes, tableBytes, operationsPerSecond } = footprintOf(detector);
  const edgesHz = features.bandsHz.flat();
  const operations = operationsWords(operationsPerSecond);
  const limits = [
    ...data.limits,
    'The figures hold for this threshold, and for amplifiers and electrodes like those of the recordings.',
    'It does not notice a loose electrode or a flat signal. The firmware must.',
    DISCLAIMER,
  ];
  return `${[
    `# ${plain(titleOf(detector))}`,
    plain(heldOutSentence(detector)),
    plain(`From the study “${detector.study}”. ${describeTraining(detector)} ${data.credit}`),
    table('The device', [
      ['Electrodes', electrodes.join(', ')],
      ['Channels, in order', `${channels.join(', ')}. A-B is A minus B.`],
      ['Samples', `${rateHz} Hz, in µV. It uses ${Math.min(...edgesHz)} to ${Math.max(...edgesHz)} Hz.`],
      ['Score', `Every ${stepSeconds} s, from the last ${features.windowSeconds} s alone`],
      ['Alarm', `While the mean score of the last ${smoothingSeconds} s is ${threshold.toFixed(3)} or more`],
      ['Network', isPairModel(network.shape) ? 'Linear' : 'A transformer of one layer'],
    ]),
    table('Held out, at this threshold', heldOutFacts(detector)),
    HOW_HELD_OUT,
    table('Counted from the code, not measured on a device', [
      ['RAM', `${kb(ramBytes)}: ${stateBytes.toLocaleString('en')} bytes of state, and the stack. No heap.`],
      ['Flash', `About ${kb(flashBytes)}: ${tableBytes.toLocaleString('en')} bytes of tables, and the code`],
      ['Operations a second', `${operations} in single precision. A Cortex-M4 takes 2 to 6 instructions for each.`],
    ]),
    '## Limits',
    limits.map((limit) => `- ${plain(limit)}`).join('\n'),
    '## Files',
    [
      '- `detector.h` is the interface. Firmware compiles `detector.c`, without `-ffast-math`.',
      '- `cc -O2 *.c -lm && ./a.out < synthetic-samples.csv` must print the rows of `synthetic-scores.csv`, to 0.001. That signal is synthetic, and not EEG.',
      `- \`detector.onnx\` is the network alone, from \`features\` [batch, ${network.shape.tokens}, ${network.shape.inputs}], as in \`synthetic-features.csv\`, to \`score\`.`,
      '- `electrode-studio detect detector.json RECORDINGS` runs it on recordings.',
    ].join('\n'),
  ].join('\n\n')}\n`;
}
