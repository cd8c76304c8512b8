// The options of `.table` and of its columns.
import * as v from "valibot";
import { callback, choice, type EntriesFor, optionsOf, parsedBy } from "../../schema/options.ts";
import type { ColumnSpec, TableOptions, Total } from "../api/table.ts";
import { CELL_ENTRIES, deferred, LINK, OPTIONAL_FLAG, OPTIONAL_TEXT, VALUE_ENTRIES } from "../design/schema.ts";

export const TOTAL = choice<Total>(["sum", "count", "countDistinct", "average", "min", "max", "median"], "total");

function optionalIf(test: (value: unknown) => boolean, message: string) {
  return v.optional(
    parsedBy((value: unknown) => {
      if (test(value)) return value;
      throw new Error(message);
    }),
  );
}

const isText = (value: unknown) => typeof value === "string";

function isBand(value: unknown): boolean {
  return value === "detail" || value === "summary" || isText((value as { group?: unknown } | null)?.group);
}

export const TABLE_COLUMN = optionsOf({
  header: OPTIONAL_TEXT,
  headerGroup: optionalIf((value) => [value].flat().every(isText), "headerGroup is a text, or a list of texts."),
  width: deferred<ColumnSpec["width"]>(),
  align: deferred<ColumnSpec["align"]>(),
  value: optionalIf((value) => isText(value) || typeof value === "function", "value is a field's name or a function."),
  ratio: optionalIf(
    (value) => Array.isArray(value) && value.length === 2 && value.every(isText),
    'ratio is the names of two columns or fields, such as ["profit", "revenue"].',
  ),
  element: v.optional(callback()),
  where: v.optional(callback()),
  total: deferred<Total>(),
  showIn: optionalIf(
    (value) => Array.isArray(value) && value.every(isBand),
    'showIn is a list of "detail", "summary" and { group: "name" }.',
  ),
  roundLines: OPTIONAL_FLAG,
  format: VALUE_ENTRIES.format,
  ifNull: VALUE_ENTRIES.ifNull,
  hideRepeats: VALUE_ENTRIES.hideRepeats,
  dataBar: VALUE_ENTRIES.dataBar,
  colorScale: VALUE_ENTRIES.colorScale,
  trend: VALUE_ENTRIES.trend,
  style: CELL_ENTRIES.style,
  link: LINK,
} satisfies EntriesFor<ColumnSpec>);

export const TABLE_OPTIONS = optionsOf({ details: OPTIONAL_FLAG } satisfies EntriesFor<TableOptions>);
