// Turns a number into Excel's, which has 15 digits. One that needs more stays exact text.
import { isApproximate, type Scalar } from "../../value/datum.ts";
import { magnitude, parseScaled, printScaled, round, type Scaled, shift, trim } from "../../value/scaled.ts";
import { type CellValue, EXCEL_DIGITS, pin } from "./format-codes.ts";
import { decimalsCode, type Figure, MAX_DECIMALS, type NumberCodes } from "./number-codes.ts";

/** A division in SQL leaves at least this many decimals on any result below a million million. Amounts have fewer. */
const QUOTIENT_DECIMALS = 8;

function significantDigits(text: string): number {
  return text.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "").length;
}

function isTooPrecise(text: string): boolean {
  return text.length > EXCEL_DIGITS && significantDigits(text) > EXCEL_DIGITS;
}

function isOutOfRange(text: string, float = Number(text)): boolean {
  const size = Math.abs(float);
  if (size > 1e307) return true;
  // Too small, unless it is exactly zero.
  return size < 1e-307 && /[1-9]/.test(text.replace(/e.*/i, ""));
}

const figureFits = ({ integer, fraction = "" }: Figure) => !isTooPrecise(integer + fraction);

/** Whether the digits past Excel's precision mean nothing: those of a float, or the tail that a division left. */
function mayRound(datum: Scalar, figures: readonly Figure[], computed: boolean): boolean {
  const { text, digits } = datum;
  if (isApproximate(datum)) return true;
  const { scale } = parseScaled(text);
  const isKnownQuotient = (computed || digits !== undefined) && scale > EXCEL_DIGITS && Math.abs(Number(text)) < 1e13;
  return isKnownQuotient || (scale >= QUOTIENT_DECIMALS && figures.every(figureFits));
}

/** The figure without the decimals that Excel would show as zeros. */
function withinPrecision(figure: Figure): Figure {
  const { integer, fraction } = figure;
  if (figureFits(figure) || !fraction) return figure;
  const value = parseScaled(`0${integer}.${fraction}`);
  const { units, scale } = round(value, Math.max(0, EXCEL_DIGITS - 1 - magnitude(value)), "half-up");
  const digits = String(units).padStart(scale + Math.min(1, integer.length), "0");
  const point = digits.length - scale;
  return { ...figure, integer: digits.slice(0, point), fraction: digits.slice(point) || undefined };
}

/**
 * LibreOffice multiplies by 100 in binary, which can leave a tie just short, to be rounded down. Such a number becomes
 * the next larger float, which is the same to Excel's 15 digits.
 */
function keepPercentTie(number: string, held: Scaled, { fraction = "" }: Figure): string {
  const percent = trim(shift(held, 2));
  const isTie = percent.scale === fraction.length + 1 && String(percent.units).endsWith("5");
  const fallsShort = isTie && Math.abs(Number(number) * 100) < Math.abs(Number(printScaled(percent)));
  return fallsShort ? String(Number(number) * (1 + Number.EPSILON)) : number;
}

/**
 * A finite number that the report shows as `text`. `computed` is set if the report worked it out, and may have divided.
 * Undefined if no code gives the text.
 */
export function toNumberValue(
  datum: Scalar,
  text: string,
  codes: NumberCodes,
  computed: boolean,
): CellValue | undefined {
  const float = Number(datum.text);
  if (isOutOfRange(datum.text, float)) return datum.kind === "float" ? undefined : datum.text;
  const tooPrecise = isTooPrecise(datum.text);
  const mayBeAmount = tooPrecise && datum.kind !== "float";
  const usualCode = mayBeAmount ? undefined : codes.usualCode(float, text);
  if (usualCode) return { number: datum.text, code: usualCode };

  const figures = codes.readFigures(text);
  if (tooPrecise && !mayRound(datum, figures, computed)) return datum.text;
  const number = tooPrecise ? String(float) : datum.text;
  const exact = parseScaled(datum.text);
  const held = tooPrecise ? round(exact, EXCEL_DIGITS - 1 - magnitude(exact), "half-up") : exact;
  for (const figure of figures) {
    const code = codes.codeFor(held, withinPrecision(figure));
    if (code) return { number: code.includes("%") ? keepPercentTie(number, held, figure) : number, code };
  }
  return pin(Number(number), text, "General");
}

/** A finite number with the decimals that it has, for the data variant. */
export function toPlainNumber({ kind, text }: Scalar): CellValue {
  const tooPrecise = isTooPrecise(text);
  if (isOutOfRange(text) || (tooPrecise && kind !== "float")) return text;
  if (kind === "integer" || kind === "bigint") return { number: text, code: "0" };
  const number = tooPrecise ? String(Number(Number(text).toPrecision(EXCEL_DIGITS))) : text;
  const { scale } = parseScaled(number);
  const isUnwieldy = scale > MAX_DECIMALS || (kind === "float" && Math.abs(Number(number)) >= 10 ** EXCEL_DIGITS);
  return { number: text, code: isUnwieldy ? "0.0#############E+00" : `#,##0${decimalsCode(scale)}` };
}
