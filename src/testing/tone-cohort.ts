import { gaussian, seededRandom } from '../stats/random.ts';

export const TONE_RATE_HZ = 256;
const SECONDS = 192;
export const TONE_EVENTS = [{ label: 'sz', onsetSeconds: 96, durationSeconds: 96 }];

/** A recording of these samples by name. */
export const heldRecording = (path, samples, rateHz = TONE_RATE_HZ) => ({
  path,
  durationSeconds: SECONDS,
  signals: Object.keys(samples).map((name) => ({ label: name, name, reference: '', rateHz })),
  segments: [{ onsetSeconds: 0, durationSeconds: SECONDS }],
  events: [],
  warnings: [],
  read: async (indices, { onsetSeconds, durationSeconds }) =>
    indices.map((index) => {
      const first = Math.round(onsetSeconds * rateHz);
      return Object.values(samples)[index].slice(first, first + Math.round(durationSeconds * rateHz));
    }),
});

/** Each electrode has a red background and an offset. In a seizure, which is the second half, T7 alone has a tone too. */
export function toneCohort({ toneHz, toneUv, backgroundUv = 1, subjects = 4, electrodes = ['F7', 'T7', 'P7'] }) {
  const entries = Array.from({ length: subjects }, (_, subject) => {
    const samplesOf = (name, place) => {
      const random = seededRandom(1, subject, name);
      let level = 0;
      return new Float32Array(SECONDS * TONE_RATE_HZ).map((_, i) => {
        level = 0.9 * level + backgroundUv * gaussian(random);
        const hasTone = name === 'T7' && i >= TONE_EVENTS[0].onsetSeconds * TONE_RATE_HZ;
        return 3000 * place + level + (hasTone ? toneUv * Math.sin((2 * Math.PI * toneHz * i) / TONE_RATE_HZ) : 0);
      });
    };
    const samples = Object.fromEntries(electrodes.map((name, place) => [name, samplesOf(name, place)]));
    const recording = heldRecording(`sub-${subject}/run.edf`, samples);
    return { subject: `sub-${subject}`, split: null, recording, events: TONE_EVENTS, samples };
  });
  return { source: { name: 'tones', simulated: true, credit: '', limits: [] }, entries, skipped: [], warnings: [] };
}
