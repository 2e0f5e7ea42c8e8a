import { isTriggerLabel } from '../labels/triggers.ts';
import { recogniseSignal } from '../signal-names.ts';
import { microvoltsPer } from '../text/numbers.ts';
import { columnKey, plainText } from '../text/rows.ts';
import { splitTimeUnit } from '../text/times.ts';

/** A marker flags a moment, and a state says what every sample belongs to. */
export type ColumnRole = 'electrode' | 'input' | 'time' | 'marker' | 'state' | 'housekeeping' | 'unknown';

export interface Column {
  label: string;
  /** The label without its unit and its device's prefix. */
  signalLabel: string;
  role: ColumnRole;
  microvolts: number | null;
}

const ROLES: [RegExp, ColumnRole][] = [
  [/^(exg|eeg)?(ch|chan|channel)\d+$|^(exg|eeg)\d+$/, 'input'],
  [
    /^(markers?\d*|markerchannel|markervalueint|events?|eventid|triggers?|stim|stimulus|annotations?|elements)$/,
    'marker',
  ],
  [/^(labels?|class|state|condition|target|seizure)$/, 'state'],
  [
    /^(eeg)?(counter|interpolated|rawcq|battery|marker)|^(sample|index|packet|unnamed|epoch|event|other|notused)/,
    'housekeeping',
  ],
  [/^(acc|gyro|digital|analog|ppg|optics|heartrate|headbandon|hsi|mellow|concentration)/, 'housekeeping'],
  [/^(delta|theta|alpha|beta|gamma|cq|eq|pow|mot|pm|subject|session|trial)|timestamp|^(n|id|date|)$/, 'housekeeping'],
];

export function describeColumn(label: string): Column {
  const plain = plainText(label);
  const [, bare, unit] = /^(.+?)(?: ?[([]|[ _])([^\s_()[\]]*v(?:olts?)?)[)\]]?$/i.exec(plain) ?? [];
  const microvolts = unit ? microvoltsPer(unit) : null;
  const signalLabel = (microvolts === null ? plain : bare).replace(/^raw[ _]/i, '');
  const isTime =
    /^((unix|lsl|elapsed)?time(stamps?)?(\d+hz)?|t|datetime)$/.test(splitTimeUnit(plain).name) ||
    /^sec(ond)?s$/i.test(plain);
  const role = recogniseSignal(signalLabel).name
    ? 'electrode'
    : isTime
      ? 'time'
      : isTriggerLabel(signalLabel) && !/^status$/i.test(signalLabel)
        ? 'marker'
        : (ROLES.find(([pattern]) => pattern.test(columnKey(signalLabel)))?.[1] ?? 'unknown');
  return { label: plain, signalLabel, role, microvolts };
}

/** Whether the name alone says that the column holds EEG. */
export const isEeg = ({ role }: Column): boolean => role === 'electrode' || role === 'input';
