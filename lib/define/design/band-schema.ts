// The options that bands take.

import * as v from "valibot";
import { callback, type EntriesFor, optionsOf } from "../../schema/options.ts";
import type { BandKind, BandOptions, HeaderOptions } from "../api/bands.ts";
import { type NewPage, newPageSchema } from "../api/group-schema.ts";
import type { Shape } from "../api/shape.ts";
import type { Callback } from "./model.ts";
import { CELL_ENTRIES, deferred, LENGTH, OPTIONAL_FLAG } from "./schema.ts";

const BAND_ENTRIES = {
  visible: CELL_ENTRIES.visible,
  roles: CELL_ENTRIES.roles,
  height: v.optional(LENGTH),
  canGrow: OPTIONAL_FLAG,
  canShrink: OPTIONAL_FLAG,
  padding: deferred<BandOptions<Shape>["padding"]>(),
  style: CELL_ENTRIES.style,
  columns: deferred<BandOptions<Shape>["columns"]>(),
  repeatOnPages: OPTIONAL_FLAG,
  keepTogether: OPTIONAL_FLAG,
  newPage: v.optional(
    v.lazy((newPage) => (typeof newPage === "function" ? callback<Callback<NewPage>>() : newPageSchema)),
  ),
  atBottom: OPTIONAL_FLAG,
} satisfies EntriesFor<HeaderOptions<Shape>>;

const REPEATABLE: readonly BandKind[] = ["title", "pageHeader", "columnHeader", "groupHeader", "detailHeader"];
/** These print at the edge of each page, so a page break never splits them. */
const PAGE_BANDS: readonly BandKind[] = ["pageHeader", "pageFooter", "columnFooter"];

export function isRepeatable(kind: BandKind): boolean {
  return REPEATABLE.includes(kind);
}

export function isPageBand(kind: BandKind): boolean {
  return PAGE_BANDS.includes(kind);
}

/** A kind of band takes only the options that can have an effect on it. */
export function bandSchema(kind: BandKind) {
  const entries: Partial<typeof BAND_ENTRIES> = { ...BAND_ENTRIES };
  if (!isRepeatable(kind)) delete entries.repeatOnPages;
  if (isPageBand(kind)) {
    delete entries.keepTogether;
    delete entries.newPage;
  }
  if (kind.endsWith("Header") || kind === "pageFooter") delete entries.atBottom;
  return optionsOf(entries as typeof BAND_ENTRIES);
}
