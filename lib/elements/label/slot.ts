// Binds one placeholder of a text: the value that it shows, and the style and link of the element that gives it.
import { hasRole } from "../../define/access.ts";
import type { Element, ValueOptions } from "../../define/api/elements.ts";
import type { Link } from "../../define/api/link.ts";
import type { Shape } from "../../define/api/shape.ts";
import type { ComputedStyle, StylePatch } from "../../define/computed-style.ts";
import { type BindContext, parseOptions } from "../../define/design/element-definition.ts";
import type { Callback, DisplayValue, Styled } from "../../define/design/model.ts";
import { VALUE_OPTIONS } from "../../define/design/schema.ts";
import { bindStyled, toCallback } from "../../define/design/styled.ts";
import { bindFormat, resolveValue } from "../../define/design/values.ts";
import { amountsText } from "../../layout/amounts-content.ts";
import type { Evaluator } from "../../layout/evaluator.ts";
import type { FillContext } from "../../layout/fill-context.ts";
import { resolveLink } from "../../layout/link.ts";
import type { RunFormat, TextRun } from "../../layout/rich-text.ts";
import type { Datum } from "../../value/datum.ts";

export interface Slot {
  readonly shown: DisplayValue;
  /** Set if its element says how it looks, who sees it or where it leads. */
  readonly look?: Styled & { readonly link: Callback<Link> | undefined };
}

/** These have no options of their own, and check the shared ones only when they fill a cell. */
const SIMPLE_KINDS = ["field", "expression", "variable", "key"];
const CELL_ONLY = ["column", "row", "span", "rowSpan", "at", "hideRepeats", "dataBar", "colorScale", "trend"] as const;
const RUN_PROPERTIES = ["family", "size", "weight", "italic", "color", "background"];

function checkRunStyle(patch: StylePatch): StylePatch {
  if (Object.keys(patch).every((key) => RUN_PROPERTIES.includes(key))) return patch;
  throw new Error("within a text, a style can set fontFamily, fontSize, fontWeight, fontStyle, color and background.");
}

/** `defaults` lie beneath the element's options, and `format` is one that the text itself asks for. */
export function bindSlot(element: Element, { format, ...defaults }: ValueOptions<Shape>, context: BindContext): Slot {
  const { binder, diagnostics } = context;
  const value = resolveValue(element, context);
  if (SIMPLE_KINDS.includes(element.kind)) parseOptions(VALUE_OPTIONS, element, context);
  const options: ValueOptions<Shape> = { ...defaults, ...element.options, ...(format && { format }) };
  for (const name of CELL_ONLY) {
    if (options[name] !== undefined && options[name] !== false)
      diagnostics.fault(`${name} needs a cell of its own, so it does not apply to a value within a text.`);
  }
  const shown = bindFormat(value, options, context);
  const { style, visible, roles, link } = options;
  if ([style, visible, roles, link].every((option) => option === undefined)) return { shown };
  const styled = bindStyled(binder, options, {}, diagnostics);
  checkRunStyle(styled.style);
  return { shown, look: { ...styled, link: toCallback(link) } };
}

/** A slot's value as text, with the colours that its format gives it. */
export function showSlot({ shown }: Slot, datum: Datum, evaluator: Evaluator): TextRun {
  return shown.currencySplit ? { text: amountsText(evaluator, shown) } : evaluator.format(shown, datum);
}

/** How a link looks, or nothing for an address that may not be followed. */
export function linkFormat(address: Link, place: string, { layout, evaluator }: FillContext): RunFormat {
  const link = resolveLink(address, place, layout);
  return link ? { link, color: evaluator.run.design.report.theme.accent, underline: true } : {};
}

/** A slot's value as a run, in a cell of the given style. It has keys only for what it sets. */
export function fillSlot(slot: Slot, datum: Datum, fill: FillContext, cell: ComputedStyle): TextRun {
  const { evaluator } = fill;
  const { look } = slot;
  if (look?.roles && !hasRole(evaluator.run.user, look.roles)) return { text: "" };
  if (look?.visible && !look.visible(evaluator.context)) return { text: "" };
  const { text, color, background } = showSlot(slot, datum, evaluator);
  const { size, ...font } = checkRunStyle({ ...look?.style, ...look?.restyle?.(evaluator.context) });
  return {
    text,
    ...(look?.link && linkFormat(look.link(evaluator.context), look.place, fill)),
    ...font,
    ...(size && { scale: size / cell.size }),
    ...(color && { color }),
    ...(background && { background }),
  };
}
