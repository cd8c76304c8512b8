// Sums and tolerances of lengths on paper, which are in points.

/** Lengths that differ by less count as equal. */
export const EPSILON = 0.01;

export function total(lengths: readonly number[]): number {
  return lengths.reduce((sum, length) => sum + length, 0);
}
