// The `roundLines` option: an aggregate over each row's amount as its format prints it, so that an invoice adds up.
import { weakMemo } from "../../cache/memo.ts";
import type { ValueOptions } from "../../define/api/elements.ts";
import type { Shape } from "../../define/api/shape.ts";
import type { BindContext } from "../../define/design/element-definition.ts";
import type { InputRow } from "../../define/design/model.ts";
import { bindFormat } from "../../define/design/values.ts";
import type { AppliedFormat, FormatSource } from "../../format/formatter.ts";
import { roundTo, scaleFactor, withPrecision } from "../../format/number.ts";
import { numberPlan } from "../../format/number-plan.ts";
import { getFormatFamily } from "../../format/spec.ts";
import { type Datum, isScalar } from "../../value/datum.ts";
import {
  divide,
  isFiniteText,
  magnitude,
  multiply,
  parseScaled,
  printScaled,
  type Scaled,
  trim,
} from "../../value/scaled.ts";

/** How many decimals are kept where undoing a multiplier leaves a quotient without an end. */
const EXTRA_PLACES = 20;

/** Rounds a value to what the format shows of it, in the value's own unit. */
const rounderFor = weakMemo(({ options, conventions, compact }: AppliedFormat) => {
  const [written, settings] = numberPlan(options, conventions.locale, conventions.currency, compact);
  const pattern = withPrecision(written, settings);
  const factor = scaleFactor(pattern, settings);
  return (value: Scaled): Scaled => {
    if (pattern.exponent) throw new Error("roundLines does not apply to scientific notation.");
    if (settings.precision === "own") return value;
    const shown = roundTo(multiply(value, factor), pattern, settings.rounding);
    const places = Math.max(0, shown.scale + magnitude(factor));
    return trim(divide(shown, factor, places + EXTRA_PLACES), places);
  };
});

/** The index of a measure like `base`, whose inputs are rounded by the element's format. */
export function addRoundedMeasure(base: number, options: ValueOptions<Shape>, context: BindContext): number {
  const { binder } = context;
  const { format, formatter } = bindFormat({ ref: { from: "input", index: base } }, options, context);
  if (getFormatFamily(format) !== "number")
    throw new Error("roundLines needs a number format, which says how to round.");

  function read(row: InputRow): Datum {
    const line = row.inputs[base] as Datum;
    if (!isScalar(line) || !isFiniteText(line.text)) return line;
    const source: FormatSource = {
      get row() {
        return row.row;
      },
      field: (name) => row.datum(binder.field(name).index),
    };
    const { applied } = formatter(line, source);
    if (!applied) return line;
    return { kind: "decimal", text: printScaled(rounderFor(applied)(parseScaled(line.text))) };
  }
  // Each element has a format of its own, so none shares this measure.
  return binder.deriveMeasure(base, `rounded ${binder.measures.length}`, { input: { read } });
}
