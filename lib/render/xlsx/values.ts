// Turns a report's values into Excel's: numbers, dates and durations with a format code, or text where Excel would change them.
import type { Run } from "../../compute/run.ts";
import { findMeasure } from "../../define/design/model.ts";
import type { Text } from "../../layout/band.ts";
import { TREND_MARKS } from "../../layout/indicators.ts";
import { type Datum, isScalar, parseBoolean, type Scalar } from "../../value/datum.ts";
import { isNumericKind, isTemporalKind } from "../../value/kind.ts";
import { plainText } from "../../value/plain.ts";
import { isFiniteText } from "../../value/scaled.ts";
import { toDateValue, toPlainDate } from "./dates.ts";
import { toDurationValue, toPlainDuration } from "./durations.ts";
import { type CellValue, type CodeBudget, literal } from "./format-codes.ts";
import { getNumberCodes } from "./number-codes.ts";
import { toNumberValue, toPlainNumber } from "./numbers.ts";

const isFiniteNumber = ({ kind, text }: Scalar) => isNumericKind(kind) && isFiniteText(text);

function toTypedValue({ text, value }: Text, { design }: Run): CellValue | undefined {
  if (!value) return undefined;
  const { datum, shown } = value;
  const { applied } = value.formatted;
  // A real value would give away what a mask hides.
  if (!isScalar(datum) || !applied || applied.options.mask !== undefined) return undefined;
  if (isTemporalKind(datum.kind)) return toDateValue(datum, text, applied);
  if (datum.kind === "duration") return toDurationValue(datum, text, applied.conventions.locale);
  if (!isFiniteNumber(datum)) return undefined;
  const computed = shown.ref.from !== "field" && findMeasure(shown.ref, design)?.method !== "sum";
  return toNumberValue(datum, text, getNumberCodes(applied), computed);
}

/** The sections of a format code. A semicolon in quotes or after a backslash is text. */
const CODE_SECTION = /(?:"[^"]*"|\\.|[^;])+/g;

/** The trend mark goes into the format code. Where it can, the code has both marks, so that they follow an edited value. */
function toMarkedValue(content: Text, trend: "up" | "down", run: Run): CellValue | undefined {
  const plain = toTypedValue({ ...content, text: content.text.slice(TREND_MARKS[trend].length) }, run);
  if (typeof plain !== "object") return undefined;
  const [positive = "", negative = `-${positive}`, zero = positive] = plain.code.match(CODE_SECTION) ?? [];
  const isBySign = !/\[[<=>]|General/.test(plain.code);
  if (!isBySign) return toTypedValue(content, run);
  const code = `${literal(TREND_MARKS.up)}${positive};${literal(TREND_MARKS.down)}${negative};${zero}`;
  return { ...plain, code, substitute: plain };
}

/** A cell that shows the report's text. */
export function toCellValue(content: Text, run: Run, budget: CodeBudget): CellValue {
  const { trend, bar, text } = content;
  const value = budget.admit(trend ? toMarkedValue(content, trend, run) : toTypedValue(content, run)) ?? text;
  return bar && typeof value === "object" ? { ...value, barScale: bar.scale } : value;
}

function toPlainScalar(datum: Scalar, timeZone: string): CellValue | undefined {
  if (isFiniteNumber(datum)) return toPlainNumber(datum);
  if (isTemporalKind(datum.kind)) return toPlainDate(datum, timeZone);
  return datum.kind === "duration" ? toPlainDuration(datum) : undefined;
}

/** A cell of the data variant, which has none of the report's formats. */
export function toPlainValue(datum: Datum, timeZone: string, budget: CodeBudget): CellValue | boolean {
  if (!isScalar(datum)) return plainText(datum);
  if (datum.kind === "boolean") return parseBoolean(datum.text);
  return budget.admit(toPlainScalar(datum, timeZone)) ?? plainText(datum);
}
