// The options of a column of `.table`.
import { choice, type EntriesFor, optionsOf } from "../../schema/options.ts";
import type { Shape } from "../api/shape.ts";
import type { TableColumn, Total } from "../api/table.ts";
import { CELL_ENTRIES, deferred, LINK, OPTIONAL_FLAG, OPTIONAL_TEXT, VALUE_ENTRIES } from "../design/schema.ts";

export const TOTAL = choice<Total>(["sum", "count", "countDistinct", "average", "min", "max", "median"], "total");

export const TABLE_COLUMN = optionsOf({
  header: OPTIONAL_TEXT,
  width: deferred<TableColumn<Shape>["width"]>(),
  align: deferred<TableColumn<Shape>["align"]>(),
  total: deferred<Total>(),
  roundLines: OPTIONAL_FLAG,
  format: VALUE_ENTRIES.format,
  ifNull: VALUE_ENTRIES.ifNull,
  style: CELL_ENTRIES.style,
  link: LINK,
} satisfies EntriesFor<TableColumn<Shape>>);
