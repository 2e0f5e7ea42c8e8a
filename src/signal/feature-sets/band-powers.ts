import memoizeOne from 'memoize-one';
import { frameMeter, inputsOf } from '../frames.ts';
import { type FeatureSet, readChannelwise, twiceHighestHz } from './feature-set.ts';

/**
 * One token a channel: each band's mean log power, then the log spread of each broad band's log power, then its log
 * change. Spread and change together tell a sustained rhythm that evolves from bursts that come and go. The measures of
 * waveform.ts may follow.
 */
export const BAND_POWERS: FeatureSet = {
  kind: 'band-powers',
  streams: true,
  leastRateHz: twiceHighestHz,
  featurizer(spec) {
    const meterAt = memoizeOne((rateHz: number) => frameMeter(spec, rateHz));
    return {
      windowSeconds: spec.windowSeconds,
      tokensPerChannel: 1,
      inputs: inputsOf(spec),
      extract: ({ rateHz, samplesUv }, onsetsSeconds) =>
        meterAt(rateHz)([samplesUv], [[{ signal: 0, weight: 1 }]], onsetsSeconds),
      extractSums: (signals, rateHz, ...rest) => meterAt(rateHz)(signals, ...rest),
    };
  },
  extract: async (reading) => ({
    ...(await readChannelwise(reading, BAND_POWERS)),
    levelsHz: reading.spec.bandsHz.map(([lowHz, highHz]) => (lowHz + highHz) / 2),
  }),
  describeGap: ({ bandsHz }, input, gap) =>
    bandsHz[input] &&
    `their power at ${bandsHz[input].join('-')} Hz is ${Number(Math.exp(Math.abs(gap)).toPrecision(2))} times ${gap > 0 ? 'higher' : 'lower'}`,
};
