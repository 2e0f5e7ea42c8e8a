export const KB = 1024;

/** The memories of Mr. Wolf, the processor of Ingolfsson et al. (2022, section III-E). */
export const MEMORIES = [
  { name: 'L1', sizeKb: 64 },
  { name: 'L2', sizeKb: 512 },
];

export const DEFAULT_BUDGET_KB = MEMORIES[0].sizeKb;

/** Table I at 250 Hz, and section IV-B. */
export const QUOTED_ACCURACY =
  'Quoted from Ingolfsson et al. 2022, on other recordings (TUAR, 213 patients) and so not comparable: artifact or clean with an accuracy of 93.95% and an F1 of 0.838, and 92.4% when pruned to 512 kB.';
