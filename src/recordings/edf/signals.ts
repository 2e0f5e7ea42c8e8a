import { advise } from '../../errors/input-error.ts';
import type { ReadOptions, SignalInfo } from '../recording.ts';
import { recogniseSignals } from '../signal-names.ts';
import { IN_READ_CHOICES } from '../text/encoding.ts';
import { microvoltsPer } from '../text/numbers.ts';
import type { SignalFields } from './fields.ts';
import { type EdfHeader, fieldError, parseField, type SignalHeader } from './header.ts';

/** A stored number times `gain` plus `offset` is microvolts, or the signal's own unit if that is no voltage. */
export interface Scale {
  gain: number;
  offset: number;
}

export interface EdfSignal extends SignalHeader, Scale {
  info: SignalInfo;
  unitUv: number;
}

/** Gives each signal its name, rate and scale. Only doubts about EEG are worth a warning, as nothing else is used. */
export function describeSignals(
  path: string,
  header: EdfHeader,
  options: ReadOptions,
  warnings: string[],
): EdfSignal[] {
  const names = recogniseSignals(header.signals.map(({ fields }) => fields.label));
  const givenMicrovolts = microvoltsPer(options.unit ?? '');
  const unitsUv = header.signals.map(({ fields }) => microvoltsPer(fields.unit) ?? givenMicrovolts ?? 1);
  const scales = header.signals.map(({ fields }, index) => scaleOf(fields, unitsUv[index]));
  if (scales.length > 0 && scales.every((scale) => scale === null)) {
    const { fields } = header.signals[0];
    throw fieldError(path, `range of "${fields.label}"`, rangesOf(fields), 'two pairs of different numbers');
  }

  const seen = new Set<string>();
  const labelsByUnknownUnit = new Map<string, string[]>();
  const signals = header.signals.map((signal, index): EdfSignal => {
    const { label, unit } = signal.fields;
    // Dividing by a decimal fraction such as 0.1 leaves an error that would make equal rates differ.
    const rateHz = Number((signal.samplesPerRecord / header.recordSeconds).toPrecision(12));
    const { name, reference } = names[index];
    const [scale, unitUv] = [scales[index], unitsUv[index]];
    if (!scale || /ohm|[ΩΩ]|^(%|db|hz)$/i.test(unit)) {
      const cause = scale
        ? `is in "${unit}", which is no voltage,`
        : `has no usable range (${rangesOf(signal.fields)})`;
      if (name) warnings.push(`Signal "${label}" ${cause} and is not used.`);
      return {
        ...signal,
        ...(scale ?? { gain: 1, offset: 0 }),
        unitUv,
        info: { label, name: null, reference: '', rateHz, unusable: true },
      };
    }
    if (name) {
      if (microvoltsPer(unit) === null && givenMicrovolts === null)
        labelsByUnknownUnit.set(unit, [...(labelsByUnknownUnit.get(unit) ?? []), label]);
      if (seen.has(`${name} ${reference}`))
        warnings.push(`Signal ${index + 1}, "${label}", repeats an earlier one's name.`);
      seen.add(`${name} ${reference}`);
    }
    return { ...signal, ...scale, unitUv, info: { label, name, reference, rateHz } };
  });
  for (const [unit, labels] of labelsByUnknownUnit) {
    warnings.push(
      `The unit "${unit}" of ${labels.join(', ')} is not a known voltage. Microvolts were assumed; ${advise('give --unit', `choose the unit ${IN_READ_CHOICES}`)} if that is wrong.`,
    );
  }
  return signals;
}

/** A physical minimum above the maximum is lawful, and means an inverting amplifier. */
export function scaleOf(fields: SignalFields, microvolts: number): Scale | null {
  const [physicalMin, digitalMin] = [parseField(fields.physicalMin), parseField(fields.digitalMin)];
  const step = (parseField(fields.physicalMax) - physicalMin) / (parseField(fields.digitalMax) - digitalMin);
  if (!Number.isFinite(step) || step === 0) return null;
  return { gain: step * microvolts, offset: (physicalMin - digitalMin * step) * microvolts };
}

function rangesOf({ physicalMin, physicalMax, digitalMin, digitalMax }: SignalFields): string {
  return `physical ${physicalMin} to ${physicalMax}, digital ${digitalMin} to ${digitalMax}`;
}
