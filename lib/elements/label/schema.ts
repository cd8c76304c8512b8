// The options that labels, Markdown and HTML share, and their schema.
import type { Element, TextOptions } from "../../define/api/elements.ts";
import type { Context, Shape } from "../../define/api/shape.ts";
import { deferred, LINK, TEXT_ENTRIES } from "../../define/design/schema.ts";
import { type EntriesFor, optionsOf } from "../../schema/options.ts";

export interface LabelOptions<S extends Shape> extends TextOptions<S> {
  /** More placeholders: each is a callback, or an element that shows a value, with its own `style` and `link`. */
  values?: Record<string, Element | ((context: Context<S>) => unknown)>;
}

export const LABEL_OPTIONS = optionsOf({
  ...TEXT_ENTRIES,
  values: deferred<LabelOptions<Shape>["values"]>(),
  link: LINK,
} satisfies EntriesFor<LabelOptions<Shape>>);
