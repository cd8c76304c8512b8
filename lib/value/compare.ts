import { quote } from "../errors.ts";
import { type Datum, isScalar, nativeOf, type Scalar } from "./datum.ts";
import { isNumber, isTemporal } from "./kind.ts";
import { epochTime, parseMoment } from "./moment.ts";
import { jsonText } from "./plain.ts";
import { compareScaled, isFiniteText, parseScaled, printScaled, type Scaled, trim, ZERO } from "./scaled.ts";

type Value = NonNullable<Datum>;

let lastRead: Datum = null;
let lastNumber: Scaled | number = ZERO;

/** A number, exactly; NaN and the infinities as JavaScript has them. One value goes to several scopes in a row, and is parsed once. */
export function numberOf(datum: Value): Scaled | number {
  if (datum !== lastRead) {
    if (!isScalar(datum) || !isNumber(datum.kind)) throw new Error(`${quote(nativeOf(datum))} is not a number.`);
    lastNumber = isFiniteText(datum.text) ? parseScaled(datum.text) : Number(datum.text);
    lastRead = datum;
  }
  return lastNumber;
}

/** PostgreSQL's order: NaN is above everything. */
export function compareNumbers(a: Scaled | number, b: Scaled | number): number {
  if (typeof a !== "number" && typeof b !== "number") return compareScaled(a, b);
  const rank = (value: Scaled | number) => (typeof value !== "number" ? 0 : Number.isNaN(value) ? 2 : Math.sign(value));
  return rank(a) - rank(b);
}

function timeOf({ text }: Scalar): [number, number] {
  const moment = parseMoment(text);
  return moment
    ? [epochTime(moment), Number(`0.${moment.fraction}`)]
    : [text.startsWith("-") ? -Number.MAX_VALUE : Number.MAX_VALUE, 0];
}

/** A value, with what it takes to compare it worked out once. */
export function comparable(datum: Value, collator: Intl.Collator): (other: Value) => number {
  if (!isScalar(datum)) throw new Error(`A ${datum.kind} has no order.`);
  if (isNumber(datum.kind)) {
    const number = numberOf(datum);
    return (other) => compareNumbers(numberOf(other), number);
  }
  if (!isTemporal(datum.kind)) return (other) => collator.compare((other as Scalar).text, datum.text);
  const [time, fraction] = timeOf(datum);
  return (other) => {
    const [otherTime, otherFraction] = timeOf(other as Scalar);
    return otherTime - time || otherFraction - fraction;
  };
}

/** The same for values that SQL holds equal, such as 1.0 and 1.00. */
export function identityOf(datum: Value): string {
  if (!isScalar(datum)) return jsonText(datum);
  return isNumber(datum.kind) && isFiniteText(datum.text) ? printScaled(trim(parseScaled(datum.text))) : datum.text;
}
