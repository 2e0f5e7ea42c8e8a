import { InputError } from '../errors/input-error.ts';
import type { SignalInfo } from './recording.ts';

/** How one number is stored. */
export interface NumberFormat {
  width: number;
  get(view: DataView, byte: number, littleEndian: boolean): number;
}

export const NUMBER_FORMATS = {
  int8: { width: 1, get: (view, byte) => view.getInt8(byte) },
  uint8: { width: 1, get: (view, byte) => view.getUint8(byte) },
  int16: { width: 2, get: (view, byte, little) => view.getInt16(byte, little) },
  uint16: { width: 2, get: (view, byte, little) => view.getUint16(byte, little) },
  int32: { width: 4, get: (view, byte, little) => view.getInt32(byte, little) },
  uint32: { width: 4, get: (view, byte, little) => view.getUint32(byte, little) },
  int64: { width: 8, get: (view, byte, little) => Number(view.getBigInt64(byte, little)) },
  uint64: { width: 8, get: (view, byte, little) => Number(view.getBigUint64(byte, little)) },
  float32: { width: 4, get: (view, byte, little) => view.getFloat32(byte, little) },
  float64: { width: 8, get: (view, byte, little) => view.getFloat64(byte, little) },
} as const satisfies Record<string, NumberFormat>;

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Refuses samples that are not numbers. A signal that is no EEG, such as a gaze, may well have some, which become 0. */
export function checkFinite(
  path: string,
  signal: SignalInfo,
  samples: Float32Array,
  firstSample: number,
): Float32Array {
  const at = samples.findIndex((value) => !Number.isFinite(value));
  if (at < 0) return samples;
  if (signal.unusable) return samples.map((value) => (Number.isFinite(value) ? value : 0));
  throw new InputError(
    `${path}: sample ${firstSample + at + 1} of ${signal.label} is not a number. Remove that channel or stretch, and save it again.`,
  );
}
