// The options of a format, each checked alone. spec.ts checks that they fit together.
import * as v from "valibot";
import { quote } from "../errors/hints.ts";
import {
  callback,
  choice,
  type EntriesFor,
  optionsOf,
  parsedBy,
  required,
  wholeNumberFrom,
} from "../schema/options.ts";
import { parseColor } from "../value/color.ts";
import { isFiniteText } from "../value/scaled.ts";
import { parseDatePattern } from "./date.ts";
import { DATE_LENGTHS } from "./date-style.ts";
import { DURATION_STYLES } from "./duration.ts";
import { checkCurrency, checkLocale, checkTimeZone } from "./locale.ts";
import type { MaskPattern } from "./mask.ts";
import { isNumberPattern, parseNumberPattern } from "./number-pattern.ts";

export interface FromField {
  /** The name of the field that holds it for each row. */
  field: string;
}

const patternSchema: v.GenericSchema<string, unknown> = v.pipe(
  v.string(),
  parsedBy((pattern: string) => (isNumberPattern(pattern) ? parseNumberPattern(pattern) : parseDatePattern(pattern))),
);

const currencySchema = parsedBy((currency: string | FromField) =>
  typeof currency === "object" ? currency : checkCurrency(currency),
);

const localeSchema = parsedBy((locale: unknown) => {
  const dependsOnRow = typeof locale === "function" || typeof (locale as { field?: unknown })?.field === "string";
  return dependsOnRow ? locale : checkLocale(locale as string);
});

const compactSchema = parsedBy((compact: boolean | "short" | "long") => {
  if (typeof compact === "boolean" || compact === "short" || compact === "long") return compact;
  throw new Error(`compact must be true, false, "short" or "long", not ${quote(compact)}.`);
});

const maskPatternSchema = optionsOf(
  {
    pattern: required((pattern) => typeof pattern === "string", 'a mask needs a pattern, such as "****####".'),
    leading: v.optional(wholeNumberFrom(0, "leading")),
  } satisfies EntriesFor<MaskPattern>,
  "mask option",
);

const maskSchema = v.lazy((mask) => (typeof mask === "string" ? v.string() : maskPatternSchema)) as v.GenericSchema<
  string | MaskPattern
>;

const multiplierSchema = parsedBy((multiplier: number | string) => {
  if (isFiniteText(String(multiplier))) return multiplier;
  throw new Error(`multiplier must be a number, not ${quote(multiplier)}.`);
});

const templateSchema = v.pipe(
  v.string(),
  v.includes("{value}", ({ input }) => `the template ${quote(input)} has no {value}.`),
);

/** The options whose types are the same for every value and row. */
const plainOptionsSchema = optionsOf({
  /** A Unicode LDML pattern, for numbers (`#,##0.00`) or for dates (`dd MMM yyyy`). */
  pattern: v.optional(patternSchema),
  /** One of the locale's own number patterns. `plain` has no grouping; `accounting` may bracket negative money. */
  number: v.optional(choice(["decimal", "plain", "currency", "accounting", "percent"], "number style")),
  /** An ISO 4217 code, or the field that holds one. Default: the report's currency. */
  currency: v.optional(currencySchema),
  /** The side of the number that the currency's sign is on. Default: where the pattern or the locale puts it. */
  currencyPosition: v.optional(choice(["before", "after"], "currency position")),
  /** The number of decimals. Default: the currency's, else the pattern's, else the value's own. */
  precision: v.optional(wholeNumberFrom(0, "precision")),
  /** Scales the number. It replaces the 100 of a `%`. */
  multiplier: v.optional(multiplierSchema),
  /** Where a tie goes: `half-up` away from zero, `half-even` to the even digit. Default: `half-up`. */
  rounding: v.optional(choice(["half-up", "half-even"], "rounding")),
  /** Shortens a number with the locale's units: 1.2M for `true` or `short`, and 1.2 million for `long`. */
  compact: v.optional(compactSchema),
  /** The locale's own way to write a date. */
  dateStyle: v.optional(choice(DATE_LENGTHS, "dateStyle")),
  /** The locale's own way to write a time. */
  timeStyle: v.optional(choice(DATE_LENGTHS, "timeStyle")),
  /** A duration as hours on a clock (`27:45`), or in the locale's words. Default: `1 day 03:45:00`. */
  duration: v.optional(choice(DURATION_STYLES, "duration style")),
  /** Changes the text to capitals, to small letters, or to a capital for each word. Default: as it is. */
  case: v.optional(choice(["upper", "lower", "title"], "case")),
  /** Shows part of a text: each `#` is one of its last characters, or with `leading` of its first. To keep a secret, use `.mask`. */
  mask: v.optional(maskSchema),
  /** The most characters of a text to show, the ellipsis included. */
  maxLength: v.optional(wholeNumberFrom(1, "maxLength")),
  /** Ends a text that `maxLength` shortened. Default: `…`. */
  ellipsis: v.optional(v.string()),
  /** Text around the formatted value, which stands at `{value}`. */
  template: v.optional(templateSchema),
  /** A text to put before the formatted value. */
  prefix: v.optional(v.string()),
  /** A text to put after the formatted value. */
  suffix: v.optional(v.string()),
  /** Shown for null, for NaN, for a value that the format cannot read, and when `custom` throws. */
  fallback: v.optional(v.string()),
  /** The IANA name of the zone to show an instant in. Default: the run's. */
  timeZone: v.optional(parsedBy(checkTimeZone)),
});

interface CustomContext<Row> {
  /** The row that the value is shown for. */
  row: Row;
  /** The language tag to write it for: the format's, or else the run's. */
  locale: string;
  /** The IANA name of the zone to show times in: the format's, or else the run's. */
  timeZone: string;
}

/** Changes the look of the values that it matches. Its options are laid over those of its format. */
export interface FormatCondition<Value, Row> extends FormatOptions<Value, Row> {
  /** Whether the condition matches a value. It is not asked about null. */
  if: (value: Value, row: Row) => boolean;
  /** The colour of the text, for the values that match. */
  color?: string;
  /** The colour behind the text, for the values that match. */
  background?: string;
}

/** How a value is written. The options for numbers, dates, durations and texts do not mix. */
// biome-ignore lint/suspicious/noExplicitAny: a format made on its own does not know yet which field it will serve
export interface FormatOptions<Value = any, Row = any> extends v.InferInput<typeof plainOptionsSchema> {
  /** A language tag, the field that holds one, or a function that gives one. Default, and for null: the run's. */
  locale?: string | FromField | ((row: Row) => string | null | undefined);
  /** Other options and colours for some values, such as negative ones. The first condition that matches is used. */
  when?: readonly FormatCondition<Value, Row>[];
  /** Makes the text yourself, in place of a pattern. It is not called for null. */
  custom?: (value: Value, context: CustomContext<Row>) => string;
}

const formatEntries = {
  ...plainOptionsSchema.entries,
  locale: v.optional(localeSchema),
  when: v.optional(v.array(v.lazy(() => conditionSchema))),
  custom: v.optional(callback()),
} satisfies EntriesFor<FormatOptions>;

const conditionSchema: v.GenericSchema = optionsOf(
  {
    ...formatEntries,
    if: required((test) => typeof test === "function", "a condition needs an if function."),
    color: v.optional(parsedBy(parseColor)),
    background: v.optional(parsedBy(parseColor)),
  } satisfies EntriesFor<FormatCondition<unknown, unknown>>,
  "condition option",
);

/** Only its faults are of use: a formatter is compiled from the options as they were written. */
export const formatSchema: v.GenericSchema = optionsOf(formatEntries, "format option");
