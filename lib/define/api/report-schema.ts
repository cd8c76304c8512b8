// The options of `report({ … })`, and those of them that a project's config can set for all its reports.
import * as v from "valibot";
import { quote } from "../../errors/hints.ts";
import type { Format } from "../../format/format.ts";
import { checkCurrency, checkLocale, checkTimeZone, DEFAULT_CONVENTIONS } from "../../format/locale.ts";
import type { FormatOptions } from "../../format/spec.ts";
import {
  allowKeysOf,
  checkedAtKey,
  choice,
  optionsOf,
  parsedBy,
  positiveAmount,
  required,
  unchecked,
  type WithInput,
} from "../../schema/options.ts";
import { checkRoles } from "../access.ts";
import { checkTags } from "../cache-tags.ts";
import type { FiscalYearOptions } from "./calendar-schema.ts";
import { fiscalYearSchema, weekStartSchema } from "./calendar-schema.ts";
import { limitsSchema, type ReportLimits } from "./limits-schema.ts";
import { type PageOptions, pageSchema } from "./page-schema.ts";
import { type Theme, themeSchema } from "./style-schema.ts";

export const onErrorSchema = choice(["fail", "continue", "collect"], "way to handle errors");

export const pdfStandardSchema = choice(["a-2b", "a-2a", "a-3b", "ua-1"], "PDF standard");

const cacheSchema = optionsOf({
  /** How long a run, an option list or a file is used again. */
  seconds: positiveAmount("seconds"),
  /** Names by which it can be invalidated sooner. `report:ID` is always one. */
  tags: v.optional(parsedBy<readonly string[], readonly string[]>(checkTags), []),
});

export interface CacheOptions extends v.InferInput<typeof cacheSchema> {}

export type CacheSettings = v.InferOutput<typeof cacheSchema>;

const cacheOrFalseSchema: v.GenericSchema<CacheOptions | false, CacheSettings | false> = v.lazy((cache) => {
  if (cache === false) return v.literal(false);
  if (typeof cache === "object" && cache !== null) return cacheSchema;
  return checkedAtKey<never>(() => {
    throw new Error(`it is { seconds, tags } or false, not ${quote(cache)}.`);
  });
});

export const sharedOptionsSchema = optionsOf({
  /** The language tag for numbers, dates and translations. A run may ask for another. Default: `en`. */
  locale: v.optional(parsedBy(checkLocale), DEFAULT_CONVENTIONS.locale),
  /** The IANA name of the zone for instants and relative dates. A run may ask for another. Default: `UTC`. */
  timeZone: v.optional(parsedBy(checkTimeZone), DEFAULT_CONVENTIONS.timeZone),
  /** The ISO 4217 code of amounts whose format names none. Default: `USD`. */
  currency: v.optional(parsedBy(checkCurrency), DEFAULT_CONVENTIONS.currency),
  /** Gives the periods `fiscal-year` and `fiscal-quarter`, and presets such as `last-fiscal-year`. Default: none. */
  fiscalYear: v.optional(fiscalYearSchema as WithInput<FiscalYearOptions, typeof fiscalYearSchema>),
  /** The first day of the week, in every locale. Default: `monday`. */
  weekStart: v.optional(weekStartSchema),
  /** Colours and fonts, or the name of one of the project's `themes`. */
  theme: v.optional(themeSchema as WithInput<Theme | string, typeof themeSchema>, {}),
  /** The paper, its margins and its background. Default: A4, upright. */
  page: v.optional(pageSchema as WithInput<PageOptions, typeof pageSchema>, {}),
  /** Formats that elements can name. One named like a built-in format replaces it. */
  formats: v.optional(unchecked<Record<string, Format | FormatOptions>>()),
  /**
   * What follows when a cell's callback throws: `fail` stops at once, `continue` marks the cell and goes on, and
   * `collect` fails with a list of all such cells. Default: `fail`.
   */
  onError: v.optional(onErrorSchema, "fail"),
  /** Keeps runs for a time, to be used again. Default: false, so that each run reads the database. */
  cache: v.optional(cacheOrFalseSchema, false),
  /** Bounds on time, memory and size. Past one of them a run is refused; it is never shortened. */
  limits: v.optional(limitsSchema as WithInput<ReportLimits, typeof limitsSchema>, {}),
});

/** Settings that a project gives all its reports, and that each report may change. */
export interface SharedOptions extends v.InferInput<typeof sharedOptionsSchema> {}

const pdfSchema = optionsOf({
  /** Begins with a table of contents of the groups that have bookmarks. Default: false. */
  contents: v.optional(v.boolean(), false),
  /** PDF/A for archives, or PDF/UA for accessibility. A run can ask for another. Default: none. */
  standard: v.optional(pdfStandardSchema),
  /** Whether it has tags for screen readers. Default: up to 100 pages. `a-2a` and `ua-1` always have them. */
  tags: v.optional(v.boolean()),
  /** The author in the PDF's properties. Default: none. */
  author: v.optional(v.string()),
  /** The keywords in the PDF's properties. Default: none. */
  keywords: v.optional(v.pipe(v.array(v.string()), v.readonly()), []),
});

export type PdfSettings = v.InferOutput<typeof pdfSchema>;

export const reportOptionsSchema = optionsOf({
  // These are checked once they have been laid over the project's.
  ...allowKeysOf(sharedOptionsSchema),
  /** The report's name, in the catalogue and in each output. */
  title: required<string>((title) => typeof title === "string" && title.trim() !== "", "a report needs a title."),
  /** A sentence about the report, for the catalogue and the PDF's properties. */
  description: v.optional(v.string()),
  /** The heading that the catalogue lists it under. */
  category: v.optional(v.string()),
  /** The name of the project's source that it reads. Default: the one in `DATABASE_URL`. */
  source: v.optional(v.string()),
  /** Only users with one of these see the report, or learn that it exists. Default: everyone who is signed in. */
  roles: v.optional(parsedBy<readonly string[], readonly string[]>(checkRoles)),
  /** Lets anyone embed and download it, without signing in. Default: false. */
  public: v.optional(v.boolean(), false),
  /** A text that is printed faintly across each page. */
  watermark: v.optional(v.string()),
  /** The PDF's table of contents, standard, tags and properties. */
  pdf: v.optional(pdfSchema, {}),
});
