// Binds the options that bands and elements have in common: who sees them, when, and in what style.
import { memo } from "../../cache/memo.ts";
import { checkRoles } from "../access.ts";
import type { CellOptions } from "../api/elements.ts";
import type { PerRow, Shape } from "../api/shape.ts";
import type { Style } from "../api/style.ts";
import { parseStyle, type StylePatch } from "../computed-style.ts";
import type { Diagnostics } from "../diagnostics.ts";
import type { Binder } from "./binder.ts";
import type { Callback, Styled } from "./model.ts";

type StyleOption = PerRow<Shape, Style | undefined>;

/** An option that is a value or a function of the row, as a function. */
export function toCallback<Value>(option: PerRow<Shape, Value> | undefined): Callback<Value> | undefined {
  if (option === undefined) return undefined;
  return typeof option === "function" ? (option as Callback<Value>) : () => option;
}

/** A style, or a function that gives one, laid over a default. */
export function withDefaultStyle(defaults: StyleOption, style: StyleOption): StyleOption {
  if (typeof defaults !== "function" && typeof style !== "function") return { ...defaults, ...style };
  const below = toCallback(defaults);
  const above = toCallback(style);
  return (context) => ({ ...below?.(context), ...above?.(context) });
}

function bindStyleCallback(style: Callback<Style | undefined>, { styleContext }: Binder): Callback<StylePatch> {
  // Going by way of JSON makes equal styles one object, and layout caches by a style's identity.
  const parseJson = memo((json: string) => parseStyle(JSON.parse(json) as Style, styleContext), 500);
  return (context) => parseJson(JSON.stringify(style(context) || {}));
}

export function bindStyled(
  binder: Binder,
  { visible, roles, style }: Pick<CellOptions<Shape>, "visible" | "roles" | "style">,
  defaults: StylePatch,
  diagnostics: Diagnostics,
): Styled {
  const checkedRoles = diagnostics.option(roles, checkRoles);
  const fixedStyle = typeof style === "object" ? diagnostics.attempt(() => parseStyle(style, binder.styleContext)) : {};
  return {
    roles: checkedRoles,
    place: diagnostics.name,
    visible: visible === true ? undefined : toCallback(visible),
    style: { ...defaults, ...fixedStyle },
    restyle: typeof style === "function" ? bindStyleCallback(style, binder) : undefined,
  };
}
