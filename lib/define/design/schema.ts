// The schemas of the options that elements share.
// The option types are generic in the report's shape, so they are written by hand, and `satisfies` compares their keys.
import * as v from "valibot";
import { type EntriesFor, optionsOf, parsedBy, unchecked, wholeNumberFrom } from "../../schema/options.ts";
import { parseColor } from "../../value/color.ts";
import type { CellOptions, ElementOptions, TextOptions, ValueOptions } from "../api/elements.ts";
import type { Shape } from "../api/shape.ts";
import type { Color } from "../api/style.ts";
import { lengthSchema } from "../length.ts";

/** An option that is checked as it is bound, because that needs the report: a field's name, a format or a style. */
export function deferred<Value>() {
  return v.optional(unchecked<Value>());
}

/** It comes out in points. */
export const LENGTH = lengthSchema;
export const COLOR = parsedBy((color: Color) => parseColor(color));
export const OPTIONAL_TEXT = v.optional(v.string());
export const OPTIONAL_FLAG = v.optional(v.boolean());
export const LINK = deferred<ElementOptions<Shape>["link"]>();

export const POSITION = v.object({
  column: v.optional(wholeNumberFrom(0, "column")),
  row: v.optional(wholeNumberFrom(0, "row")),
  span: v.optional(wholeNumberFrom(1, "span")),
  rowSpan: v.optional(wholeNumberFrom(1, "rowSpan")),
});

export const CELL_ENTRIES = {
  ...POSITION.entries,
  at: deferred<CellOptions<Shape>["at"]>(),
  visible: deferred<CellOptions<Shape>["visible"]>(),
  roles: deferred<CellOptions<Shape>["roles"]>(),
  style: deferred<CellOptions<Shape>["style"]>(),
} satisfies EntriesFor<CellOptions<Shape>>;

/** For an element that has no options of its own. */
export const ELEMENT_OPTIONS = optionsOf({ ...CELL_ENTRIES, link: LINK } satisfies EntriesFor<ElementOptions<Shape>>);

export const TEXT_ENTRIES = {
  ...CELL_ENTRIES,
  locale: deferred<string>(),
  timeZone: deferred<string>(),
} satisfies EntriesFor<Omit<TextOptions<Shape>, "link">>;

export const VALUE_ENTRIES = {
  ...TEXT_ENTRIES,
  format: deferred<ValueOptions<Shape>["format"]>(),
  ifNull: OPTIONAL_TEXT,
  hideRepeats: OPTIONAL_FLAG,
  dataBar: deferred<ValueOptions<Shape>["dataBar"]>(),
  colorScale: deferred<ValueOptions<Shape>["colorScale"]>(),
  trend: deferred<ValueOptions<Shape>["trend"]>(),
} satisfies EntriesFor<Omit<ValueOptions<Shape>, "link">>;

/** The options that only one aggregate takes. Its method puts `fraction` or `initial` among them. */
export function aggregateEntries(method: string): object {
  if (method === "standardDeviation" || method === "zScore") return { population: OPTIONAL_FLAG };
  if (method === "percentile") return { fraction: deferred<number>() };
  if (method === "reduce") return { initial: deferred<unknown>() };
  return {};
}

export const VALUE_OPTIONS = optionsOf({ ...VALUE_ENTRIES, link: LINK } satisfies EntriesFor<ValueOptions<Shape>>);
