import * as z from 'zod/mini';
import { InputError } from '../../errors/input-error.ts';

/** Each setting's name in the flag, its bounds, and what it is. */
const SETTINGS = {
  noiseUv: { key: 'noise', least: 0, most: 10_000, what: 'µV rms' },
  driftUv: { key: 'drift', least: 0, most: 10_000, what: 'µV rms' },
  humUv: { key: 'hum', least: 0, most: 100_000, what: 'µV rms' },
  mainsHz: { key: 'mains', least: 50, most: 60, what: 'Hz' },
  bits: { key: 'bits', least: 2, most: 32, what: 'bits' },
  rangeUv: { key: 'range', least: 1, most: 10_000_000, what: 'µV' },
  rateHz: { key: 'rate', least: 8, most: 100_000, what: 'Hz' },
  highpassHz: { key: 'highpass', least: 0.05, most: 30, what: 'Hz' },
};

type Setting = keyof typeof SETTINGS;
const NAMES = Object.keys(SETTINGS) as Setting[];

/** A device's electrodes, amplifier and converter; docs/front-end.md defines each. What is absent is as recorded. */
export type FrontEnd = Partial<Record<Setting, number>>;

const fields = Object.fromEntries(
  NAMES.map((name) => [name, z.optional(z.number().check(z.gte(SETTINGS[name].least), z.lte(SETTINGS[name].most)))]),
);
export const frontEndSchema = z.strictObject(fields) as z.ZodMiniType<FrontEnd>;

export const DEFAULT_RANGE_UV = 1000;
export const DEFAULT_MAINS_HZ = 50;
export const FRONT_END_EXAMPLE = 'noise=5,bits=12,range=800,rate=128,highpass=0.5';

function checkSetting(name: Setting, value: number): void {
  const { key, least, most, what } = SETTINGS[name];
  if (name === 'mainsHz' && value !== least && value !== most)
    throw new InputError(`The front end's mains is ${value}. Give 50 or 60.`);
  const isWhole = name === 'bits' || name === 'rateHz';
  if (!(value >= least && value <= most) || (isWhole && !Number.isInteger(value)))
    throw new InputError(
      `The front end's ${key} is ${value}. Give a ${isWhole ? 'whole ' : ''}number from ${least} to ${most} ${what}.`,
    );
}

/** Checks the settings, and writes out those that others imply, in one order. Undefined if there are none. */
export function settledFrontEnd(given: FrontEnd = {}): FrontEnd | undefined {
  const own = {
    ...given,
    rangeUv: given.rangeUv ?? (given.bits === undefined ? undefined : DEFAULT_RANGE_UV),
    mainsHz: given.mainsHz ?? (given.humUv === undefined ? undefined : DEFAULT_MAINS_HZ),
  };
  const names = NAMES.filter((name) => own[name] !== undefined);
  for (const name of names) checkSetting(name, own[name]!);
  if (own.mainsHz && own.humUv === undefined)
    throw new InputError('The front end has mains and no hum. Give both, such as hum=20,mains=60.');
  if (2 * (own.highpassHz ?? 0) >= (own.rateHz ?? Infinity))
    throw new InputError(`A highpass of ${own.highpassHz} Hz leaves nothing at a rate of ${own.rateHz} Hz. Lower it.`);
  return names.length > 0 ? Object.fromEntries(names.map((name) => [name, own[name]])) : undefined;
}

/** From text such as `noise=5,bits=12`. */
export function parseFrontEnd(text: string): FrontEnd {
  const own: FrontEnd = {};
  for (const part of text.split(',').filter((part) => part.trim() !== '')) {
    const [key, ...values] = part.split('=').map((word) => word.trim());
    const name = NAMES.find((name) => SETTINGS[name].key === key.toLowerCase());
    if (!name)
      throw new InputError(
        `A front end has no setting "${key}". It takes ${NAMES.map((name) => SETTINGS[name].key).join(', ')}, as in ${FRONT_END_EXAMPLE}.`,
      );
    if (name in own) throw new InputError(`The front end's ${key} is given twice. Give it once.`);
    if (values.length !== 1 || !/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(values[0]))
      throw new InputError(
        `"${part.trim()}" has no plain number. Give ${key} in ${SETTINGS[name].what}, without the unit.`,
      );
    own[name] = Number(values[0]);
  }
  const settled = settledFrontEnd(own);
  if (!settled) throw new InputError(`The front end is empty. Give any part of ${FRONT_END_EXAMPLE}.`);
  return settled;
}

/** Such as "5 µV noise, 12 bits at ±800 µV, 128 Hz". */
export function describeFrontEnd(own: FrontEnd): string {
  const { noiseUv, driftUv, humUv, mainsHz, bits, rangeUv, rateHz, highpassHz } = own;
  return [
    noiseUv !== undefined && `${noiseUv} µV noise`,
    driftUv !== undefined && `${driftUv} µV drift`,
    humUv !== undefined && `${humUv} µV hum at ${mainsHz} Hz`,
    rangeUv && `${bits ? `${bits} bits at ` : ''}±${rangeUv} µV`,
    rateHz && `${rateHz} Hz`,
    highpassHz && `${highpassHz} Hz highpass`,
  ]
    .filter(Boolean)
    .join(', ');
}
