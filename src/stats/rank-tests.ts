import { mean, rank, sum } from 'd3-array';
import { normal } from 'jstat-esm';

/** Ranks from 1, with ties sharing their mean rank. */
function midRanks(values: readonly number[]): number[] {
  const [rising, falling] = [rank(values), rank(values, (value: number) => -value)];
  return values.map((_, i) => (rising[i] + values.length - falling[i] + 1) / 2);
}

/** Spearman's rho. Null if either side has no spread. */
export function spearman(a: readonly number[], b: readonly number[]): number | null {
  const [x, y] = [a, b].map(midRanks).map((ranks) => {
    const centre = mean(ranks)!;
    return ranks.map((own) => own - centre);
  });
  const product = (p: number[], q: number[]): number => sum(p, (value, i) => value * q[i]);
  const spread = Math.sqrt(product(x, x) * product(y, y));
  return spread > 0 ? product(x, y) / spread : null;
}

/** Wilcoxon's signed-rank test: two-sided, zeros dropped, the normal approximation with a correction for ties. */
export function wilcoxon(a: readonly number[], b: readonly number[]): { statistic: number; p: number } {
  const differences = a.map((value, i) => value - b[i]).filter((difference) => difference !== 0);
  if (differences.length === 0) return { statistic: 0, p: 1 };
  const ranks = midRanks(differences.map(Math.abs));
  const [total, positive] = [sum(ranks), sum(ranks, (own, i) => (differences[i] > 0 ? own : 0))];
  const statistic = Math.min(positive, total - positive);
  // With mid-ranks, a quarter of the sum of squares is the variance with its tie correction.
  const tail = normal.cdf(statistic, total / 2, Math.sqrt(sum(ranks, (own) => own ** 2) / 4));
  // The library rounds a far tail to zero, which no p is.
  return { statistic, p: Math.max(Number.EPSILON, 2 * tail) };
}
