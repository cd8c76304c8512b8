// The rules for where a page may, or must, break between two bands.

import type { NewPage } from "../../define/api/group-schema.ts";
import type { Group } from "../../define/group.ts";
import type { Band } from "../band.ts";
import { type BandInstance, isBody } from "../band-sequence.ts";

/** A band on one side of a possible break. */
export interface BreakSide {
  readonly instance: BandInstance;
  readonly pending: { readonly newPage?: NewPage };
  readonly continued?: boolean;
}

const NO_GROUPS: readonly Group[] = [];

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

/** The groups that end between two bands. */
function findEndingGroups(above: BandInstance, below: BandInstance, groups: readonly Group[]): readonly Group[] {
  if (above.position.groups === below.position.groups || !isBody(above.rule) || !isBody(below.rule)) return NO_GROUPS;
  return groups.filter((_, level) => !inSameGroup(above, below, level + 1));
}

/** Whether page numbers restart between two bands. */
export function endsSection(above: BandInstance, below: BandInstance, groups: readonly Group[]): boolean {
  return findEndingGroups(above, below, groups).some((group) => group.restartPageNumbers);
}

/** Whether a band is the first under a header, with which it shares a page even if it asks for a new one. */
export function followsItsHeader(above: Pick<Band, "rule">, below: Pick<Band, "rule">): boolean {
  const { kind } = above.rule;
  if (kind === "columnHeader") return isBody(below.rule);
  return below.rule.kind === "detail" && (kind === "groupHeader" || kind === "detailHeader");
}

/** Whether a page must end between two bands, and whether the next must be an odd one. */
export function findForcedBreak(above: BreakSide, below: BreakSide, groups: readonly Group[]): NewPage {
  const { newPage } = below.pending;
  if (below.continued) return newPage ?? false;
  let forced = newPage && !followsItsHeader(above.instance, below.instance) ? newPage : false;
  for (const group of findEndingGroups(above.instance, below.instance, groups))
    if (forced !== "odd" && group.newPage) forced = group.newPage;
  if (forced || !above.instance.rule.atBottom) return forced;
  // Several bands can share the foot of a page, if they close the same rows.
  return !below.instance.rule.atBottom || above.instance.position !== below.instance.position;
}
