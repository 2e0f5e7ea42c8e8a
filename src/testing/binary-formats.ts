// Writers of MAT-files and XDF for tests, which follow the two specifications and share no code with the readers.
import { deflateSync } from 'node:zlib';

const bytesOf = (numbers) => Buffer.from(numbers.buffer);
const words = (...numbers) => bytesOf(Uint32Array.from(numbers));

const MAT_TYPES = { Int16Array: [10, 3], Float32Array: [7, 7], Float64Array: [6, 9] };

/** Values are text, numbers, null, lists of structs, or `{ dimensions, values }` with a typed array. */
export function matFile(variables, { compressed = false, bigEndian = false } = {}) {
  const ordered = (numbers) => {
    const bytes = Buffer.from(bytesOf(numbers));
    return bigEndian ? bytes[`swap${8 * numbers.BYTES_PER_ELEMENT}`]() : bytes;
  };
  const ints = (...numbers) => ordered(Uint32Array.from(numbers));
  const element = (type, data) =>
    data.length > 0 && data.length <= 4
      ? Buffer.concat([ints(data.length * 2 ** 16 + type), data], 8)
      : Buffer.concat([ints(type, data.length), data], 8 + Math.ceil(data.length / 8) * 8);
  const array = (value, name = '') => {
    const wrap = (kind, dimensions, ...body) =>
      element(
        14,
        Buffer.concat([
          element(6, ints(kind, 0)),
          element(5, ints(...dimensions)),
          element(1, Buffer.from(name)),
          ...body,
        ]),
      );
    if (value === null) return wrap(6, [0, 0], element(9, Buffer.alloc(0)));
    if (typeof value === 'number') return wrap(6, [1, 1], element(9, ordered(Float64Array.of(value))));
    if (typeof value === 'string')
      return wrap(4, [1, value.length], element(4, ordered(Uint16Array.from(value, (letter) => letter.charCodeAt(0)))));
    if (!Array.isArray(value)) {
      const [kind, type] = MAT_TYPES[value.values.constructor.name];
      return wrap(kind, value.dimensions, element(type, ordered(value.values)));
    }
    const fields = [...new Set(value.flatMap(Object.keys))];
    const names = Buffer.from(fields.map((field) => field.padEnd(16, '\0')).join(''));
    const values = value.flatMap((struct) => fields.map((field) => array(struct[field] ?? null)));
    return wrap(2, [1, value.length], element(5, ints(16)), element(1, names), ...values);
  };
  const parts = Object.entries(variables).map(([name, value]) => array(value, name));
  return Buffer.concat([
    Buffer.from('MATLAB 5.0 MAT-file'.padEnd(124) + (bigEndian ? '\x01\0MI' : '\0\x01IM')),
    ...(compressed ? parts.map((part) => deflateSync(part)).flatMap((part) => [ints(15, part.length), part]) : parts),
  ]);
}

/** The fields of a dataset of Cz and Pz at 100 Hz, whose values count up from 0. */
export const eeglabFields = (samples = 10, others = {}) => ({
  nbchan: 2,
  pnts: samples,
  trials: 1,
  srate: 100,
  data: { dimensions: [2, samples], values: Float32Array.from({ length: 2 * samples }, (_, i) => i) },
  chanlocs: [{ labels: 'Cz' }, { labels: 'Pz' }],
  event: [{ type: 'go', latency: 3, duration: 2 }],
  ...others,
});

const counted = (length) => (length < 256 ? Buffer.of(1, length) : Buffer.concat([Buffer.of(4), words(length)]));

function xdfChunk(tag, id, ...parts) {
  const body = Buffer.concat([Buffer.of(tag, 0), words(id), ...parts]);
  return Buffer.concat([counted(body.length), body]);
}

const XDF_TYPES = { int16: Int16Array, int32: Int32Array, float32: Float32Array, double64: Float64Array };

/** Gives the chunks of one stream. A channel is `[label, unit, type]`, and a sample `[stamp or null, ...values]`. */
export function xdfStream(
  id,
  { name = `stream ${id}`, type = 'EEG', rateHz = 100, format = 'float32', channels = [['Cz', 'microvolts']] } = {},
) {
  const described = channels.map(
    ([label, unit = '', kind = '']) =>
      `<channel><label>${label}</label><unit>${unit}</unit><type>${kind}</type></channel>`,
  );
  const xml =
    `<?xml version="1.0"?><info><desc><channels>${described.join('')}</channels></desc><name>${name}</name><type>${type}</type>` +
    `<channel_count>${channels.length}</channel_count><nominal_srate>${rateHz}</nominal_srate><channel_format>${format}</channel_format></info>`;
  const sample = ([stamp, ...values]) => [
    ...(stamp === null ? [Buffer.of(0)] : [Buffer.of(8), bytesOf(Float64Array.of(stamp))]),
    ...(format === 'string'
      ? values.flatMap((text) => [counted(Buffer.byteLength(text)), Buffer.from(text)])
      : [bytesOf(XDF_TYPES[format].from(values))]),
  ];
  return {
    header: xdfChunk(2, id, Buffer.from(xml)),
    samples: (rows) => xdfChunk(3, id, counted(rows.length), Buffer.concat(rows.flatMap(sample))),
    offset: (seconds, offsetSeconds) => xdfChunk(4, id, bytesOf(Float64Array.of(seconds, offsetSeconds))),
  };
}

export const xdfMarkers = (id) => xdfStream(id, { type: 'Markers', rateHz: 0, format: 'string' });
export const xdfFile = (...chunks) => Buffer.concat([Buffer.from('XDF:'), ...chunks]);
