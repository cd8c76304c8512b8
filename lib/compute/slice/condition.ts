// Parses a filter that a reader typed above a column of the data view into a test of that column's values.

import type { Field } from "../../data/fields.ts";
import { type ParseContext, readRange } from "../../define/params/parse-date.ts";
import { readNumberRange } from "../../define/params/parse-number.ts";
import { parseTypedValue } from "../../define/params/parse-value.ts";
import { quote } from "../../errors/hints.ts";
import { msg } from "../../errors/message.ts";
import { ValueError } from "../../errors/value-error.ts";
import { searchable } from "../../format/text.ts";
import { createOrder } from "../../value/compare.ts";
import { parseBoolean } from "../../value/datum.ts";
import { parseDuration } from "../../value/duration.ts";
import { isDateKind, isNumericKind } from "../../value/kind.ts";
import { plainText } from "../../value/plain.ts";

export type Condition = (text: string | null) => boolean;

/** Says where a value lies: negative before the typed value or range, 0 within it, and positive after it. */
type Locator = (text: string) => number;

const OPERATORS: Record<string, (position: number) => boolean> = {
  "<": (position) => position < 0,
  "<=": (position) => position <= 0,
  ">": (position) => position > 0,
  ">=": (position) => position >= 0,
  "<>": (position) => position !== 0,
};

function createRangeLocator(
  kind: "decimal" | "date" | "duration",
  ends: readonly string[],
  extract: (text: string) => string,
): Locator {
  const { key, compare } = createOrder(kind, "en");
  const [low, high = low] = ends.map(key);
  return (text) => {
    const value = key(extract(text));
    return compare(value, low) < 0 ? -1 : Number(compare(value, high) > 0);
  };
}

function createDurationLocator(typed: string): Locator {
  const ends = typed.split("..", 2).map((end) => end.trim());
  if (ends.every(parseDuration)) return createRangeLocator("duration", ends, (text) => text);
  throw new ValueError(
    msg("value.not-a-duration", "{value} is not a duration. Write it like {example}.", {
      value: quote(typed),
      example: "2 days 03:45",
    }),
  );
}

function createLocator(field: Field, typed: string, exact: boolean, context: ParseContext): Locator {
  const { kind } = field;
  if (isNumericKind(kind)) {
    const ends = readNumberRange(typed, context.locale);
    return createRangeLocator("decimal", ends, (text) => text);
  }
  // The server prints an instant in the run's zone, so its day is the one that the reader sees.
  if (isDateKind(kind))
    return createRangeLocator("date", readRange(typed, context).map(String), (text) => text.replace(/ [\d:.+-]+/, ""));
  if (kind === "duration") return createDurationLocator(typed);
  if (kind === "boolean") {
    const { value } = parseTypedValue("boolean", typed, context);
    return (text) => Number(parseBoolean(text)) - Number(value);
  }
  const wanted = searchable(typed);
  const collator = new Intl.Collator(context.locale);
  const shown = (text: string) => searchable(plainText(field.datum(text)));
  return (text) => (exact ? collator.compare(shown(text), wanted) : Number(!shown(text).includes(wanted)));
}

/** Reads a filter as typed above a column: `text`, `=text`, `>100`, `10..20`, `last-month`; `=` alone is empty, `<>` is not. */
export function parseCondition(field: Field, filter: string, context: ParseContext): Condition {
  const [, operator = "", typed = ""] = /^(<>|[<>]=?|=)?\s*(.*)$/s.exec(filter.trim()) ?? [];
  if (typed === "") return operator === "=" ? (text) => !text : (text) => Boolean(text);
  const locate = createLocator(field, typed, operator !== "", context);
  const test = OPERATORS[operator] ?? ((position) => position === 0);
  return (text) => text !== null && test(locate(text));
}
