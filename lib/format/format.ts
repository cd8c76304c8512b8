// `format()`, which makes a format that authors can share between reports or apply on its own.
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import { toDatum } from "../value/datum.ts";
import { getFormatter } from "./formatter.ts";
import { checkCurrency, checkLocale, checkTimeZone, DEFAULT_CONVENTIONS } from "./locale.ts";
import { type FormatOptions, formatFaults } from "./spec.ts";

/** What a report would supply. The format's own options take precedence. */
interface ApplyContext<Row> {
  /** The language tag to write the value for. Default: `en`. */
  locale?: string;
  /** The IANA name of the zone to show an instant in. Default: `UTC`. */
  timeZone?: string;
  /** The ISO 4217 code for amounts of money. Default: `USD`. */
  currency?: string;
  /** The row that conditions, `custom` and `{ field }` options read. Default: an empty one. */
  row?: Row;
}

/** What `format()` makes. Give it to an element's `format`, or call `apply`. */
// biome-ignore lint/suspicious/noExplicitAny: as in FormatOptions
export interface Format<Value = any, Row = any> {
  /** The options that it was made with, to spread into another format. */
  readonly options: FormatOptions<Value, Row>;
  /** What is wrong with the format; empty if nothing is. A report checks its formats by itself. */
  validate(): string[];
  /** Writes a value as text, outside a report. */
  apply(value: Value | null, context?: ApplyContext<Row>): string;
}

/** A format that can be shared between elements and reports, or applied on its own. */
// biome-ignore lint/suspicious/noExplicitAny: as in FormatOptions
export function format<Value = any, Row = any>(written: FormatOptions<Value, Row>): Format<Value, Row> {
  const options = Object.freeze({ ...written });
  let faults: string[] | undefined;
  const validate = () => {
    faults ??= formatFaults(options);
    return [...faults];
  };
  return Object.freeze({
    options,
    validate,
    apply(value, context = {}) {
      const problems = validate().map((message) => ({ place: "format", message }));
      if (problems.length > 0)
        throw new GreenbarError("invalid-definition", msg("format.faults", "The format has faults."), { problems });
      const conventions = {
        locale: checkLocale(context.locale ?? DEFAULT_CONVENTIONS.locale),
        timeZone: checkTimeZone(context.timeZone ?? DEFAULT_CONVENTIONS.timeZone),
        currency: checkCurrency(context.currency ?? DEFAULT_CONVENTIONS.currency),
      };
      const row = (context.row ?? {}) as Record<string, unknown>;
      return getFormatter(options, conventions)(
        toDatum(value),
        { row, field: (name) => toDatum(row[name]) },
        () => value,
      ).text;
    },
  } satisfies Format<Value, Row>);
}
