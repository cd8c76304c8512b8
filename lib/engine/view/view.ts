// Checks a reader's view of a run as far as that can be done without the run's fields.
import * as v from "valibot";
import type { Slice } from "../../compute/slice/slice.ts";
import type { Report } from "../../define/report.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { type Message, msg } from "../../errors/message.ts";
import { CHART_KINDS, isSummary, type ViewOptions } from "../../paths/view-keys.ts";
import { choice, type EntriesFor, optionsOf } from "../../schema/options.ts";

/** How many of each a summary can have. */
export const SUMMARY_SIZE = { rows: 3, columns: 2, figures: 6 } as const;

const NAMES = v.optional(v.array(v.string()));

export const viewSchema: v.GenericSchema<ViewOptions> = optionsOf({
  rows: NAMES,
  columns: NAMES,
  figures: NAMES,
  chart: v.optional(choice(CHART_KINDS, "chart")),
  filters: v.optional(v.record(v.string(), v.string())),
  only: NAMES,
  sort: NAMES,
  hidden: NAMES,
} satisfies EntriesFor<ViewOptions>);

export function refuseView(message: Message): never {
  throw new GreenbarError("invalid-option", message);
}

export function toSlice({ sort = [], filters = {}, only = [], hidden = [] }: ViewOptions = {}): Slice {
  return { sort, filters, only, hidden };
}

export function checkSummary({ rows = [], columns = [], figures = [], sort = [], hidden = [] }: ViewOptions): void {
  if (rows.length === 0) refuseView(msg("view.needs-rows", "A summary needs something to group its rows by."));
  if (rows.length > SUMMARY_SIZE.rows || columns.length > SUMMARY_SIZE.columns || figures.length > SUMMARY_SIZE.figures)
    refuseView(
      msg(
        "view.too-many-choices",
        "A summary can have at most {rows} fields in its rows, {columns} in its columns, and {figures} figures.",
        SUMMARY_SIZE,
      ),
    );
  if (sort.length + hidden.length > 0)
    refuseView(msg("view.records-only", "Sorting and hiding columns apply to records, and not to a summary."));
}

export function checkView(view: ViewOptions, { pack }: Report): void {
  if (pack) refuseView(msg("view.of-pack", "A pack has no rows of its own to filter or summarise."));
  if (isSummary(view)) checkSummary(view);
}

/** Each part of a burst is the report itself, for one group. */
export function checkNoViewInBurst(view: ViewOptions | undefined): void {
  if (view)
    refuseView(msg("view.in-burst", "A summary or a filtered view cannot be split into a file for each group."));
}
