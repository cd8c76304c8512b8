// The line of a tile that shows a change: its value, after a mark for up or down, in a colour for good or bad.
import type { Element } from "../../define/api/elements.ts";
import { inheritStyle, type StylePatch } from "../../define/computed-style.ts";
import type { ElementDefinition } from "../../define/design/element-definition.ts";
import { type BindContext, getDefinition } from "../../define/design/element-definition.ts";
import type { ContentRule, DisplayValue } from "../../define/design/model.ts";
import { bindValue } from "../../define/design/values.ts";
import { type Amount, readAmounts } from "../../layout/amounts.ts";
import { stackContents } from "../../layout/compose.ts";
import { textContent } from "../../layout/text.ts";
import { isQuantity } from "../chart/arithmetic.ts";
import { axisPosition } from "../chart/position.ts";

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    tileChange: { value: Element; downIsGood: boolean };
  }
}

const GOOD: StylePatch = { color: "#1a7340" };
const BAD: StylePatch = { color: "#b3261e" };
const NEUTRAL: StylePatch = {};

function describeChange({ datum, evaluator }: Amount, shown: DisplayValue, downIsGood: boolean) {
  if (datum !== null && !isQuantity(datum)) throw new Error("A tile's change must be a finite number or a duration.");
  const { text } = evaluator.format(shown, datum);
  const size = axisPosition(datum) ?? 0;
  if (size === 0) return { text, patch: NEUTRAL };
  const isDown = size < 0;
  return { text: `${isDown ? "↓" : "↑"} ${text}`, patch: isDown === downIsGood ? GOOD : BAD };
}

function bindChange({ value: element, downIsGood }: Element<"tileChange">, context: BindContext): ContentRule {
  // The element's own binding checks its options.
  const rule = getDefinition(element, context.binder).bind?.(element, context);
  const shown = rule?.kind === "value" ? rule.shown : bindValue(element, context);
  return {
    kind: "dynamic",
    layOut({ evaluator }, style, place) {
      const lines = readAmounts(evaluator, shown).map((amount) => {
        const { text, patch } = describeChange(amount, shown, downIsGood);
        return [textContent(text, true, evaluator.run.design.rightToLeft), inheritStyle(style, patch)] as const;
      });
      return stackContents(lines, place);
    },
  };
}

export const tileChange: ElementDefinition<"tileChange"> = {
  methods: {},
  describe: () => "tile",
  bind: bindChange,
};
