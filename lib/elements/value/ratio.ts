// One aggregate divided by another. `.table` makes the cells of its `ratio` columns of these.
import type { Element } from "../../define/api/elements.ts";
import type { BindContext, ElementDefinition } from "../../define/design/element-definition.ts";
import type { InputRow, ValueRef } from "../../define/design/model.ts";
import { resolveValue } from "../../define/design/values.ts";
import { integerDatum } from "../../value/datum.ts";
import { isNumericKind } from "../../value/kind.ts";
import { bindValueCell } from "./bind.ts";

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    /** With `forRow` it divides what the current row gives to the two aggregates. */
    ratio: { dividend: Element; divisor: Element; forRow: boolean };
  }
}

const ONE = integerDatum(1);

function resolveOperand(aggregate: Element, forRow: boolean, context: BindContext): ValueRef {
  const { binder } = context;
  const { ref, kind } = resolveValue(aggregate, context);
  if (kind && !isNumericKind(kind) && kind !== "duration")
    throw new Error(`a ratio needs numbers, and this is of kind ${kind}.`);
  if (!forRow || ref.from !== "measure") return ref;
  if (!binder.measures[ref.index]?.method.startsWith("count")) return { from: "input", index: ref.index };
  // A row adds 1 to a count, whatever its value is.
  const read = ({ inputs }: InputRow) => (inputs[ref.index] === null ? null : ONE);
  return { from: "input", index: binder.deriveMeasure(ref.index, "counted", { input: { read } }) };
}

export const ratio: ElementDefinition<"ratio"> = {
  methods: {},
  bind: bindValueCell,
  resolveValue({ dividend, divisor, forRow }, context) {
    const part = resolveOperand(dividend, forRow, context);
    const whole = resolveOperand(divisor, forRow, context);
    return { ref: { from: "share", part, whole }, kind: "decimal", format: "percent" };
  },
};
