import type { EncoderSizes } from './weights.ts';

export interface TrainingSettings {
  encoder: EncoderSizes;
  /** With early stopping, the most that there can be. */
  episodes: number;
  /** Training ends when this many epochs in a row bring no better accuracy. The rate is then constant. */
  earlyStopping: { epochEpisodes: number; patience: number } | null;
  /** Whether each electrode count has models of its own. */
  modelPerSize: boolean;
  dropout: number;
  learningRate: number;
  /** The spread of the first kernels, as a share of LeCun's. A small start leaves less of the seed in the model. */
  initialSpread: number;
  /** An episode's electrode count is drawn in proportion to `count ** sizeExponent`. */
  sizeExponent: number;
  /** The most electrodes in an episode, if not all. */
  largestSize?: number;
  /** The standard deviation of the noise that training adds to each scaled feature. 0 adds none. */
  inputNoise: number;
  /** Whether each token of each cohort is centred on its own mean. Otherwise all share one. */
  centred?: boolean;
  /** If set, only so many columns of a token's embedding depend on its features. */
  tokenRank?: number;
  /** The standard deviations of what training adds to a window's log powers; see `shiftLevels`. */
  shifts?: { gain: number; tilt: number; highTilt: number };
  /**
   * The share of negative windows whose log powers are lowered and tilted, and that of positive queries whose place a
   * negative window takes; see `addQuieter`.
   */
  quieter?: { share: number; leastDrop: number; mostDrop: number; mostTilt: number; promoted: number };
  /** Support windows of each class in an episode. As many again are its queries. */
  shots: number;
  /** Support windows of each class from which the prototypes are recomputed for every design. */
  scoringShots: number;
  /** Whether that support is instead each class's mean window. Where the effect is weak, a draw is mostly chance. */
  meanSupport: boolean;
}

/** docs/model.md says how the compact model's settings were chosen. The task sets the noise, and may change the rest. */
export const PRESETS = {
  compact: {
    encoder: {
      tokenHidden: 64,
      width: 16,
      layers: 1,
      heads: 4,
      feedForward: 32,
      outputs: 16,
      activation: 'relu',
      absent: 'omit',
      linearPath: true,
      positionFree: true,
    },
    centred: true,
    episodes: 600,
    earlyStopping: null,
    modelPerSize: false,
    dropout: 0,
    learningRate: 3e-3,
    initialSpread: 0.25,
    // Small designs are the ones that get built, and the ones that differ most from each other.
    sizeExponent: -2,
    shots: 25,
    scoringShots: 100,
    meanSupport: false,
  },
  paper: {
    encoder: {
      tokenHidden: 0,
      width: 16,
      layers: 4,
      heads: 4,
      feedForward: 4,
      outputs: 16,
      activation: 'gelu',
      absent: 'mask',
    },
    episodes: 500 * 200,
    earlyStopping: { epochEpisodes: 200, patience: 10 },
    modelPerSize: true,
    dropout: 0.2,
    // The authors' code trains at this rate, though their text says 3e-5.
    learningRate: 1e-3,
    // The spread with which PyTorch starts a dense layer.
    initialSpread: 0.577,
    sizeExponent: 0,
    shots: 25,
    scoringShots: 25,
    meanSupport: false,
  },
} as const satisfies Record<string, Omit<TrainingSettings, 'inputNoise'>>;

/** What takes the compact model's place where designs measure their own differences. The plan may narrow it. */
export const PAIR_TRAINING: TrainingSettings = {
  ...PRESETS.compact,
  encoder: { ...PRESETS.compact.encoder, tokenHidden: 0, linearPath: false, layers: 0, width: 4 },
  episodes: 300,
  learningRate: 0.03,
  largestSize: 6,
  inputNoise: 0,
  // A covariance takes many more windows than a mean does.
  shots: 400,
  scoringShots: 1,
  meanSupport: true,
};

export type PresetName = keyof typeof PRESETS;

/** The episodes that a model trains for at least. */
export function fewestEpisodes({
  episodes,
  earlyStopping,
}: Pick<TrainingSettings, 'episodes' | 'earlyStopping'>): number {
  return Math.min(episodes, earlyStopping ? (earlyStopping.patience + 1) * earlyStopping.epochEpisodes : Infinity);
}
