// Thins out a series that has more points than can be drawn, and keeps its peaks.
import { findRange } from "./position.ts";

/** At most about `limit` of the indexes, among them the ends, and each stretch's highest and lowest point of every list. */
export function downsample(lists: readonly (readonly (number | null)[])[], limit: number): number[] {
  const length = lists[0]?.length ?? 0;
  if (length <= limit) return Array.from({ length }, (_, index) => index);
  const kept = new Set([0, length - 1]);
  const stretch = Math.ceil((length * 2 * lists.length) / limit);
  for (let start = 0; start < length; start += stretch) {
    for (const list of lists) {
      const values = list.slice(start, start + stretch);
      for (const extreme of findRange(values)) kept.add(start + Math.max(0, values.indexOf(extreme)));
    }
  }
  return [...kept].sort((a, b) => a - b);
}
