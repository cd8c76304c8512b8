// The rules for where a page may, or must, break between two bands.
import type { Group } from "../../define/report.ts";
import { type BandInstance, isBody } from "../band-sequence.ts";

/** Whether two bands are inside the same group at a depth, counted from 1. */
export function inSameGroup(a: BandInstance, b: BandInstance, depth: number): boolean {
  return isBody(a.rule) && isBody(b.rule) && a.position.groups[depth - 1] === b.position.groups[depth - 1];
}

export function isFooter({ rule }: BandInstance): boolean {
  return rule.kind === "groupFooter" || rule.kind === "detailFooter" || rule.kind === "summary";
}

/** Whether a break between two bands would strand a header above it, or leave a total alone below it. */
export function avoidsBreak(above: BandInstance, below: BandInstance): boolean {
  const { kind } = above.rule;
  if (kind === "columnHeader") return true;
  if ((kind === "groupHeader" || kind === "detailHeader") && inSameGroup(above, below, above.depth)) return true;
  if (above.position.treeLine?.hasChildren || below.position.treeLine?.label !== undefined) return true;
  if (below.rule.kind === "summary") return kind !== "title" && kind !== "summary";
  return isFooter(below) && inSameGroup(above, below, below.depth);
}

/** Whether, between two bands, a group ends that has the given option. */
export function endsGroupWith(
  above: BandInstance,
  below: BandInstance,
  groups: readonly Group[],
  option: "newPage" | "restartPageNumbers",
): boolean {
  if (above.position.groups === below.position.groups || !isBody(above.rule) || !isBody(below.rule)) return false;
  return groups.some((group, level) => group[option] && !inSameGroup(above, below, level + 1));
}
