// The options with which a caller runs a report and renders it to a file.
import * as v from "valibot";
import type { ProgressMonitor } from "../concurrency/progress.ts";
import { onErrorSchema, pdfStandardSchema } from "../define/api/report-schema.ts";
import type { Identity } from "../define/api/user.ts";
import { checkLocale, checkTimeZone } from "../format/locale.ts";
import type { FormatSettings } from "../render/renderer.ts";
import {
  allowKeysOf,
  callback,
  choice,
  type EntriesFor,
  optionsOf,
  parsedBy,
  unchecked,
  wholeNumberFrom,
} from "../schema/options.ts";
import { viewSchema } from "./view/view.ts";

const nowSchema = parsedBy((now: Date) => {
  if (Number.isNaN(now?.getTime?.() ?? Number.NaN)) throw new Error("now must be a valid Date.");
  return now;
});

/** It lets other keys through, because it is applied to options that hold more than these. */
export const runOptionsSchema = v.object({
  /** Values as people type them, or as numbers, booleans, Dates and `{ from, to }`. A list parameter takes an array. */
  params: v.optional(unchecked<Readonly<Record<string, unknown>>>()),
  /** Who it is run for: roles, scopes and masks apply as in the portal. Default: a user without roles. */
  user: v.optional(unchecked<Identity>()),
  /**
   * What follows when a cell's callback throws: `fail` stops at once, `continue` marks the cell and goes on, and
   * `collect` fails with a list of all such cells. Default: the report's.
   */
  onError: v.optional(onErrorSchema),
  /** The clock, for relative dates and the file's metadata. Default: the present. */
  now: v.optional(nowSchema),
  /** The language tag for numbers, dates and translations, and for reading `params`. Default: the report's. */
  locale: v.optional(parsedBy(checkLocale)),
  /** The IANA name of the zone for instants and relative dates. Default: the report's. */
  timeZone: v.optional(parsedBy(checkTimeZone)),
  /**
   * The size of the pages. A report that is made for a certain sheet, such as labels, refuses another. Default: the
   * report's.
   */
  paper: v.optional(choice(["a4", "letter"], "paper")),
  /** Turns the pages. Default: as the report has them. */
  orientation: v.optional(choice(["portrait", "landscape"], "orientation")),
  /** The name of one of the project's `themes`. Default: the report's theme. */
  theme: v.optional(v.string()),
  /** Filters, sorts or summarises the report's rows, in place of its own layout. */
  view: v.optional(viewSchema),
});

const progressEntries = {
  signal: v.optional(unchecked<AbortSignal>()),
  onProgress: v.optional(callback()),
} satisfies EntriesFor<ProgressMonitor>;

const flagSchema = parsedBy<boolean, boolean>(Boolean);

const separatorSchema: v.GenericSchema<string> = v.pipe(
  parsedBy((separator: string) => (separator === "\t" ? "tab" : separator)),
  choice<string>([",", ";", "|", "tab"], "separator"),
  v.transform((name) => (name === "tab" ? "\t" : name)),
);

export const formatSettingsSchema = v.object({
  page: v.optional(wholeNumberFrom(1, "page")),
  standard: v.optional(pdfStandardSchema),
  bands: v.optional(flagSchema),
  data: v.optional(flagSchema),
  bom: v.optional(flagSchema),
  decimal: v.optional(choice([".", ","], "decimal mark")),
  separator: v.optional(separatorSchema),
} satisfies EntriesFor<FormatSettings>);

export const outputOptionsSchema = v.object({
  /** `pdf`, `xlsx`, `docx`, `csv`, `json`, `html`, `svg`, `png`, or one that the project adds. */
  format: v.string(),
  /** Makes a ZIP with a file for each outermost group, if the report allows that. Default: false. */
  burst: v.optional(v.boolean()),
  /** A folder to write the SQL into, and the Typst template with its data. */
  debug: v.optional(v.string()),
});

/** A run's options are checked once its report is known, and a format's settings once they are known to apply to it. */
export const renderOptionsSchema = optionsOf({
  ...allowKeysOf(runOptionsSchema),
  ...progressEntries,
  ...outputOptionsSchema.entries,
  ...allowKeysOf(formatSettingsSchema),
});
