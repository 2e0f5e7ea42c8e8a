export const FETCH_PAPER = 'Amirshahi et al. 2024: one model for all designs';

/** Figures from Amirshahi et al. (2024), table 1 and section 6.2. They are of other data, models and hardware. */
export const QUOTED = {
  source:
    'Quoted from the FETCH paper (Amirshahi et al. 2024): other recordings (TUSZ, 675 subjects), and hours on a V100 GPU.',
  spearman: { 4: 0.86, 8: 0.81 } as Record<number, number | undefined>,
  searches: (
    [
      ['SFS', [0.853, 0.006, 27], [0.858, 0.017, 31], [0.878, 0.016, 39]],
      ['SBS', [0.813, 0.005, 82], [0.834, 0.013, 78], [0.907, 0.01, 68]],
      ['NSGA-II', [0.837, 0.023, 258], [0.903, 0.009, 258], [0.923, 0.003, 258]],
      ['Random-K', [0.853, 0.006, 27], [0.897, 0.015, 175], [null, null, 1000]],
      ['All combinations', [0.853, 0.006, 27], [0.897, 0.015, 175], [null, null, 3500]],
      ['FETCH', [0.862, 0.014, 4], [0.893, 0.013, 5], [0.917, 0.003, 26]],
    ] as const
  ).flatMap(([method, ...cells]) =>
    cells.map(([auc, margin, hours], i) => ({
      method,
      size: [2, 4, 8][i],
      auc,
      margin,
      hours,
      extrapolated: auc === null,
    })),
  ),
};
