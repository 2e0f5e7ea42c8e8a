import { recogniseElectrode, siteNameOf } from '../scalp/electrodes.ts';
import type { SignalInfo } from './recording.ts';

export type SignalName = Pick<SignalInfo, 'name' | 'reference'>;

const UNRECOGNISED: SignalName = { name: null, reference: '' };

const REFERENCES = new Map([
  ['REF', 'REF'],
  ['REFERENCE', 'REF'],
  ['LE', 'LE'],
  ['AVG', 'AVG'],
  ['AV', 'AVG'],
  ['AVE', 'AVG'],
  ['AVERAGE', 'AVG'],
  ['CAR', 'AVG'],
]);

/** O1 and O2 are often typed with a zero. */
const electrodeOf = (spelling: string): string | null => recogniseElectrode(spelling.replace(/^0(?=[12Z]$)/, 'O'));

/** Reads a label as an electrode, an electrode and its reference, or a pair of electrodes. */
export function recogniseSignal(label: string): SignalName {
  const bare = label
    .toUpperCase()
    .replaceAll('.', ' ')
    .trim()
    .replace(/^EEG[\s_:-]*|[\s_:-]EEG$/g, '')
    // Exporters number repeated labels, as in T8-P8-0 and T8-P8-1.
    .replace(/-\d$/, '');
  const [, first = '', separator = '', rest = ''] = /^([A-Z0-9]+)([\s_:/-]*)(.*)$/.exec(bare) ?? [];
  const electrode = electrodeOf(first);
  if (!electrode) return UNRECOGNISED;

  const second = rest.replace(/^EEG[\s_]*|[\s()]/g, '');
  if (second === '') return { name: electrode, reference: '' };
  const partner = electrodeOf(second);
  if (partner) return partner === electrode ? UNRECOGNISED : { name: `${electrode}-${partner}`, reference: '' };

  // Without a sign of subtraction, an unknown word may as well mean another quantity, as in "AF3 quality".
  const reference = REFERENCES.get(second) ?? (/[-:]/.test(separator) ? second : null);
  return reference === null ? UNRECOGNISED : { name: electrode, reference };
}

/**
 * Recognises the labels of one recording together. Amplifiers that number their inputs (A1, A2, A3 or 01, 02, 03)
 * produce labels that only look like electrodes, and the third of the series gives them away.
 */
export function recogniseSignals(labels: readonly string[]): SignalName[] {
  const inputs = labels.map((label) => /^(?:EEG\W*)?([A-H0])(\d+)\b/i.exec(label.trim()));
  const hasThird = (bank: string): boolean =>
    inputs.some((input) => input?.[1].toUpperCase() === bank && input[2] === '3');
  const [hasLetteredBanks, hasPlainNumbers] = [hasThird('A'), hasThird('0')];
  return labels.map((label, index) => {
    const bank = inputs[index]?.[1];
    const isInput = bank !== undefined && (bank === '0' ? hasPlainNumbers : hasLetteredBanks);
    return isInput ? UNRECOGNISED : recogniseSignal(label);
  });
}

/** Reads labels as these sites, alone, with a reference or in a pair. It gives null for a label that names none of them. */
export function ownSignalReader(sites: readonly { name: string }[]): (label: string) => SignalName | null {
  const names = new Map(sites.map(({ name }) => [name.toUpperCase(), name]));
  const ownOf = (spelling: string): string | undefined => names.get(siteNameOf(spelling).toUpperCase());
  return (label) => {
    const bare = label.trim().replace(/^EEG[\s_:-]+|[\s_:-]EEG$|\s*[([].?V[)\]]$/gi, '');
    const whole = ownOf(label) ?? ownOf(bare);
    if (whole) return { name: whole, reference: '' };
    const [, first = '', second = ''] = /^(.+)[-:](.+)$/.exec(bare) ?? [];
    const [electrode, partner] = [first, second].map((end) => ownOf(end) ?? recogniseElectrode(end));
    if (!electrode || electrode === partner || !(ownOf(first) ?? ownOf(second))) return null;
    const reference = second.trim().toUpperCase();
    return partner
      ? { name: `${electrode}-${partner}`, reference: '' }
      : { name: electrode, reference: REFERENCES.get(reference) ?? reference };
  };
}
