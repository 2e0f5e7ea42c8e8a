// The package ships no types. `inv` is the quantile function.
declare module 'jstat-esm' {
  export const studentt: Record<'cdf' | 'inv', (value: number, degrees: number) => number>;
  export function cholesky(matrix: number[][]): number[][];
  export const triaLowSolve: (lower: number[][], values: number[]) => number[];
  export const triaUpSolve: (upper: number[][], values: number[]) => number[];
  export const gamma: { inv(share: number, shape: number, scale: number): number };
  export const normal: Record<'cdf' | 'inv', (value: number, mean: number, deviation: number) => number>;
}
