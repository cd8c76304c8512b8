// The options that bands take.
import * as v from "valibot";
import { type EntriesFor, optionsOf } from "../../schema/options.ts";
import type { BandOptions, HeaderOptions } from "../api/bands.ts";
import type { Shape } from "../api/shape.ts";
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
} satisfies EntriesFor<HeaderOptions<Shape>>;

/** Only a band that can repeat takes `repeatOnPages`, and only one that can be split takes `keepTogether`. */
export function bandSchema({ repeatable, splittable }: { repeatable: boolean; splittable: boolean }) {
  const entries: Partial<typeof BAND_ENTRIES> = { ...BAND_ENTRIES };
  if (!repeatable) delete entries.repeatOnPages;
  if (!splittable) delete entries.keepTogether;
  return optionsOf(entries as typeof BAND_ENTRIES);
}
