// Finds the Excel code under which a number shows as the report's text. The code is read off that text, and is taken
// only if Excel's rounding gives the same digits, so it is right for every option of a format, and for `custom` too.
import { weakMemo } from "../../cache/memo.ts";
import type { AppliedFormat } from "../../format/formatter.ts";
import { localeDigits } from "../../format/locale.ts";
import { writeAffixes } from "../../format/number.ts";
import { type NumberSymbols, numberSymbols } from "../../format/number-locale.ts";
import { type Affixes, showsCurrency } from "../../format/number-pattern.ts";
import { numberPlan } from "../../format/number-plan.ts";
import { compareScaled, parseScaled, printScaled, round, type Scaled, shift } from "../../value/scaled.ts";
import { literal, surroundingTexts } from "./format-codes.ts";

/** LibreOffice shows zeros after this many. */
export const MAX_DECIMALS = 20;
const PERCENT = 2;
/** The powers of ten by which a code can scale a number: with `%`, and with commas after the digits. */
const POWERS = [0, PERCENT, -3, -6, -9, -12];
export const PERCENT_SIGN: RegExp = /[%٪]/;
const ZERO_CODE = "0".charCodeAt(0);
/** With so few digits, floats tell reliably whether a number is within this part of the last digit of another. */
const SAFE_FLOAT_DIGITS = 13;
const CLEAR_OF_TIE = 0.49;
const POWERS_OF_TEN = Array.from({ length: SAFE_FLOAT_DIGITS }, (_, exponent) => 10 ** exponent);

interface Surroundings {
  readonly before: string;
  readonly after: string;
}

/** A number as it stands in a text, in ASCII digits and without separators. */
export interface Figure extends Surroundings {
  readonly integer: string;
  /** Undefined if there is no point. */
  readonly fraction: string | undefined;
  readonly grouped: boolean;
  /** With its sign, if it shows one. */
  readonly exponent: string | undefined;
}

const escapeRegExp = (text: string) => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");

function figurePattern({ group, decimal, exponent, minus, plus }: NumberSymbols, digits: readonly string[]): RegExp {
  const run = `[0-9${digits.join("")}]+`;
  const integer = `${run}(?:${escapeRegExp(group)}${run})*`;
  const power = `${escapeRegExp(exponent)}(${escapeRegExp(minus)}|${escapeRegExp(plus)})?(${run})`;
  return new RegExp(`(${integer})?(?:${escapeRegExp(decimal)}(${run}))?(?:${power})?`, "gu");
}

function section({ before, after }: Surroundings, body: string, power: number): string {
  if (power !== PERCENT) return literal(before) + body + ",".repeat(-power / 3) + literal(after);
  const write = (text: string) => text.split(PERCENT_SIGN).map(literal).join("%");
  return write(before) + body + write(after);
}

const hasOnePercentSign = ({ before, after }: Surroundings) => (before + after).split(PERCENT_SIGN).length === 2;

/** The exponent's part of a code, if Excel would choose the same exponent. */
function scientificBody({ integer, fraction, exponent = "" }: Figure, plus: boolean): string | undefined {
  const isEngineering = integer.length <= 3 && Number(exponent) % 3 === 0;
  if (!/^[1-9]/.test(integer) || (integer.length > 1 && !isEngineering)) return undefined;
  const mantissa = (integer.length > 1 ? "##0" : "0") + decimalsCode(fraction?.length ?? 0);
  return `${mantissa}E${plus ? "+" : "-"}${"0".repeat(exponent.replace(/\D/, "").length)}`;
}

export function decimalsCode(decimals: number): string {
  return decimals > 0 ? `.${"0".repeat(decimals)}` : "";
}

function integerCode(minDigits: number, grouped: boolean): string {
  const zeros = "0".repeat(minDigits);
  return grouped ? zeros.padStart(4, "#").replace(/.{3}$/, ",$&") : zeros.padStart(1, "#");
}

/** The codes of one format, in one locale and currency. */
export class NumberCodes {
  readonly #symbols: NumberSymbols;
  readonly #digits: readonly string[];
  readonly #figurePattern: RegExp;
  readonly #positive: Surroundings;
  readonly #negative: Surroundings;
  readonly #minInteger: number;
  readonly #grouped: boolean;
  readonly #exponentPlus: boolean;
  /** The format's own power of ten comes first, since a zero fits them all. */
  readonly #powers: readonly number[];
  /** Undefined if the format has no usual case. */
  readonly #usualPower: number | undefined;
  readonly #usualCodes: string[] = [];

  constructor({ options, conventions: { locale, currency }, compact }: AppliedFormat) {
    const [pattern, settings] = numberPlan(options, locale, currency, compact);
    const [before, after] = surroundingTexts(options);
    this.#symbols = numberSymbols(locale, showsCurrency(pattern) ? currency : "");
    const surround = (affixes: Affixes) => {
      const [prefix, suffix] = writeAffixes(affixes, this.#symbols, settings);
      return { before: before + prefix, after: suffix + after };
    };
    this.#digits = localeDigits(locale);
    this.#figurePattern = figurePattern(this.#symbols, this.#digits);
    this.#positive = surround(pattern.positive);
    this.#negative = surround(pattern.negative);
    this.#minInteger = pattern.minInteger;
    this.#grouped = pattern.grouping !== undefined;
    this.#exponentPlus = pattern.exponent?.plus ?? false;
    const power = settings.multiplier ? Math.log10(Number(printScaled(settings.multiplier))) : pattern.power;
    this.#powers = POWERS.includes(power) ? [...new Set([power, ...POWERS])] : POWERS;
    const canScale =
      power === PERCENT ? [this.#positive, this.#negative].every(hasOnePercentSign) : POWERS.includes(power);
    this.#usualPower = canScale && pattern.minInteger === 1 ? power : undefined;
  }

  /** A quick way to the code in the usual case: the format's own texts stand around digits that are clearly the number's. */
  usualCode(number: number, text: string): string | undefined {
    const power = this.#usualPower;
    const { before, after } = number < 0 ? this.#negative : this.#positive;
    if (power === undefined || !text.startsWith(before) || !text.endsWith(after)) return undefined;
    const figure = this.#readUsualDigits(text, before.length, text.length - after.length);
    if (!figure) return undefined;
    const { units, decimals } = figure;
    const unitsInOne = POWERS_OF_TEN[decimals] as number;
    const shown = units / unitsInOne;
    const scaled = power === 0 ? number : number * 10 ** power;
    const error = Math.abs(Math.abs(scaled) - shown) * unitsInOne;
    if (error > CLEAR_OF_TIE || (number < 0 && shown === 0)) return undefined;
    this.#usualCodes[decimals] ??= this.#bothSigns(integerCode(1, this.#grouped) + decimalsCode(decimals), power);
    return this.#usualCodes[decimals];
  }

  /** A part of a text as a count of its last decimal, if it is a few ASCII digits and separators, without leading zeros. */
  #readUsualDigits(text: string, start: number, end: number): { units: number; decimals: number } | undefined {
    const { group, decimal } = this.#symbols;
    let units = 0;
    let count = 0;
    let point: number | undefined;
    for (let index = start; index < end; index++) {
      const digit = text.charCodeAt(index) - ZERO_CODE;
      if (digit >= 0 && digit <= 9) {
        if (count === 1 && units === 0 && point === undefined) return undefined;
        units = units * 10 + digit;
        count++;
      } else if (!this.#grouped || text[index] !== group) {
        const isPoint = text[index] === decimal || text[index] === ".";
        if (!isPoint || point !== undefined) return undefined;
        point = count;
      }
    }
    const length = point === undefined ? count : count + 1;
    if (count === 0 || point === 0 || point === count || length > SAFE_FLOAT_DIGITS) return undefined;
    return { units, decimals: count - (point ?? count) };
  }

  /** The numbers that stand in a text. */
  readFigures(text: string): Figure[] {
    const { group, minus } = this.#symbols;
    const figures: Figure[] = [];
    for (const match of text.matchAll(this.#figurePattern)) {
      const [all, integer = "", fraction, sign, power] = match;
      if (!integer && !fraction) continue;
      const plusOrNone = sign ? "+" : "";
      const exponentSign = sign === minus ? "-" : plusOrNone;
      figures.push({
        before: text.slice(0, match.index),
        after: text.slice(match.index + all.length),
        integer: this.#toAscii(integer.replaceAll(group, "")),
        fraction: fraction && this.#toAscii(fraction),
        grouped: integer.includes(group),
        exponent: power && exponentSign + this.#toAscii(power),
      });
    }
    return figures;
  }

  /** The code under which Excel shows `held` as the figure and the text around it, if there is one. */
  codeFor(held: Scaled, figure: Figure): string | undefined {
    const decimals = figure.fraction?.length ?? 0;
    const body = this.#body(figure);
    if (!body || decimals > MAX_DECIMALS) return undefined;
    const shown = { units: BigInt(figure.integer + (figure.fraction ?? "")), scale: decimals };
    const isNegative = held.units < 0n;
    const size = shift(
      { units: isNegative ? -held.units : held.units, scale: held.scale },
      -Number(figure.exponent ?? 0),
    );
    const powers = figure.exponent ? [0] : this.#powers;
    const power = powers.find(
      (each) =>
        (each !== PERCENT || hasOnePercentSign(figure)) &&
        compareScaled(round(shift(size, each), decimals, "half-up"), shown) === 0,
    );
    if (power === undefined) return undefined;

    const own = section(figure, body, power);
    const isLike = ({ before, after }: Surroundings) => before === figure.before && after === figure.after;
    if (isLike(isNegative ? this.#negative : this.#positive)) return this.#bothSigns(body, power);
    if (!isNegative) return own;
    if (shown.units !== 0n) return `General;${own}`;
    // The report drops the sign of a number that rounds to zero. Larger ones must keep theirs when the cell is edited.
    const half = printScaled(shift(parseScaled("0.5"), -decimals - power));
    const negative = isLike(this.#positive) ? section(this.#negative, body, power) : `-${own}`;
    return `[<=-${half}]${negative};[<0]${own};${own}`;
  }

  #toAscii(digits: string): string {
    if (this.#digits[0] === "0") return digits;
    return digits.replace(/\D/gu, (digit) => String(this.#digits.indexOf(digit)));
  }

  #body(figure: Figure): string | undefined {
    const { integer, fraction, exponent } = figure;
    if (exponent)
      return scientificBody(figure, exponent.startsWith("-") ? this.#exponentPlus : exponent.startsWith("+"));
    const showsMinimum = integer === "" || integer.startsWith("0");
    const minDigits = showsMinimum ? integer.length : Math.min(integer.length, this.#minInteger);
    // Some locales group only from five digits on, and a short number does not tell.
    const grouped = figure.grouped || (this.#grouped && integer.length < 4);
    return integerCode(minDigits, grouped) + decimalsCode(fraction?.length ?? 0);
  }

  #bothSigns(body: string, power: number): string {
    return `${section(this.#positive, body, power)};${section(this.#negative, body, power)}`;
  }
}

export const getNumberCodes: (format: AppliedFormat) => NumberCodes = weakMemo((format) => new NumberCodes(format));
