// Changes the sign of a number or a duration, without losing a digit.
import { type Datum, isScalar } from "./datum.ts";
import { parseDuration, printDuration } from "./duration.ts";

/** Zero and NaN have no sign, and stay as they are. */
export function negate(value: Datum): Datum {
  if (!isScalar(value)) return value;
  const duration = value.kind === "duration" && parseDuration(value.text);
  if (duration) {
    const { months, days, microseconds } = duration;
    return { ...value, text: printDuration({ months: -months, days: -days, microseconds: -microseconds }) };
  }
  if (value.text === "NaN" || /^-?[0.]+$/.test(value.text)) return value;
  return { ...value, text: value.text.startsWith("-") ? value.text.slice(1) : `-${value.text}` };
}
