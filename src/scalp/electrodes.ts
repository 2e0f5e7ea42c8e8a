import { LEFT_AND_MIDLINE } from './positions.ts';

/** A site on the head. The cm coordinates give distances; the map coordinates give the flat diagram, nose up. */
export interface Electrode {
  name: string;
  xCm: number;
  yCm: number;
  zCm: number;
  mapX: number;
  mapY: number;
}

const OLD_NAMES: Record<string, string> = { T7: 'T3', T8: 'T4', P7: 'T5', P8: 'T6' };

/** The same site on the other side of the head. A midline electrode is its own mirror image. */
export function mirrorOf(name: string): string {
  return name.replace(/\d+/, (digits) => String(Number(digits) + (Number(digits) % 2 === 1 ? 1 : -1)));
}

export const ELECTRODES: readonly Electrode[] = Object.entries(LEFT_AND_MIDLINE).flatMap(
  ([name, [xCm, yCm, zCm, mapX, mapY]]) => {
    const left = { name, xCm, yCm, zCm, mapX, mapY };
    return xCm === 0 ? [left] : [left, { ...left, name: mirrorOf(name), xCm: -xCm, mapX: -mapX }];
  },
);

const BY_NAME = new Map(ELECTRODES.map((electrode) => [electrode.name, electrode]));
const BY_SPELLING = new Map([
  ...ELECTRODES.map(({ name }) => [name.toUpperCase(), name] as const),
  ...Object.entries(OLD_NAMES).map(([modern, old]) => [old, modern] as const),
]);

/** The modern name for a spelling in any letter case, old names included; null if it names no electrode. */
export function recogniseElectrode(spelling: string): string | null {
  return BY_SPELLING.get(spelling.trim().toUpperCase()) ?? null;
}

/** Twice the largest cap that is sold. */
export const MOST_SITES = 512;
const LONGEST_SITE_NAME = 24;

/**
 * What a site is called that its user spells so: its modern 10-5 name, or else its letters and digits with underscores
 * between them, as channels, links and lists give the other signs a meaning. Empty if there are none.
 */
export function siteNameOf(spelling: string): string {
  const words = spelling.normalize('NFKC').match(/[\p{L}\p{N}]+/gu) ?? [];
  const name = [...words.join('_')].slice(0, LONGEST_SITE_NAME).join('').replace(/_$/, '');
  return recogniseElectrode(name) ?? name;
}

/** The name of a 10-5 electrode, or what may be that of a study's own site; null if it can be neither. */
export function readSiteName(spelling: string): string | null {
  const text = spelling.trim();
  return recogniseElectrode(text) ?? (text !== '' && siteNameOf(text) === text ? text : null);
}

export function electrodeNamed(name: string): Electrode {
  const electrode = BY_NAME.get(name);
  if (!electrode) throw new Error(`${name} is not an electrode of the 10-5 system.`);
  return electrode;
}

/** The name in the original 10-20 nomenclature, where T7 is T3. */
export function oldNameOf(name: string): string {
  return Object.hasOwn(OLD_NAMES, name) ? OLD_NAMES[name] : name;
}

export function distanceCm(a: Electrode, b: Electrode): number {
  return Math.sqrt((a.xCm - b.xCm) ** 2 + (a.yCm - b.yCm) ** 2 + (a.zCm - b.zCm) ** 2);
}

const BY_NUMBER = new Intl.Collator('en', { numeric: true });

/**
 * The order in which lists of electrodes are written: the 10-5 system front to back and left to right, and then other sites
 * as their user numbered them. It needs no positions, so a link is put in order before its study is open.
 */
export function inReadingOrder(names: Iterable<string>): string[] {
  const all = [...new Set(names)];
  const [standard, own] = [all.filter((name) => BY_NAME.has(name)), all.filter((name) => !BY_NAME.has(name))];
  return [
    ...standard.sort((a, b) => rowOf(a) - rowOf(b) || electrodeNamed(a).mapX - electrodeNamed(b).mapX),
    ...own.sort().sort(BY_NUMBER.compare),
  ];
}

const ROWS = 'Fp AFp AF AFF F FFC|FFT FC|FT FCC|FTT C|T|A CCP|TTP CP|TP|M CPP|TPP P PPO PO POO O I'
  .split(' ')
  .map((row) => row.split('|'));

function rowOf(name: string): number {
  const letters = name.replace(/(z|\d+h?)$/, '');
  return ROWS.findIndex((row) => row.includes(letters));
}
