type Row = Record<string, { fScore: number; spread: number } | undefined>;

const row = (...cells: [number, number][]): Row =>
  Object.fromEntries(
    ['CzOz', 'all', 'noCz', 'wearable', 'refT7', 'Fp1Fp2'].map((name, i) => [
      name,
      { fScore: cells[i][0], spread: cells[i][1] },
    ]),
  );

/** Ferrari et al. (2021), table II: the autoencoder's F-score over six folds, with the ± that it prints. */
export const QUOTED_ONE_CLASS = {
  source:
    'Quoted from Ferrari et al. (2021), table II: other recordings (one person, tattoo electrodes), with ± over six folds. The paper chose “wearable”.',
  nonAlpha: row([0.84, 0.14], [0.85, 0.13], [0.78, 0.17], [0.71, 0.27], [0.72, 0.18], [0.72, 0.16]),
  alpha: row([0.94, 0.06], [0.82, 0.11], [0.81, 0.12], [0.78, 0.21], [0.74, 0.26], [0.71, 0.24]),
};
