// `b.tile`: a key figure in a frame, with its name above it, and its change, a note and a sparkline below.
import type { Element, ElementOptions } from "../../define/api/elements.ts";
import type { Shape } from "../../define/api/shape.ts";
import type { Style } from "../../define/api/style.ts";
import { type ElementDefinition, isElement, parseOptions } from "../../define/design/element-definition.ts";
import { CELL_ENTRIES, deferred, LINK, OPTIONAL_FLAG } from "../../define/design/schema.ts";
import { withDefaultStyle } from "../../define/design/styled.ts";
import { type EntriesFor, optionsOf } from "../../schema/options.ts";
import type { ChartOptions } from "../chart/options.ts";

export interface TileOptions<S extends Shape> extends ElementOptions<S> {
  /** A line below the figure: a label's text, or an element. */
  note?: string | Element;
  /** A number to show below the figure, with a mark for up or down and a colour for good or bad. */
  change?: Element;
  /** Shows a fall in `change` as good and a rise as bad, as for costs. Default: false. */
  downIsGood?: boolean;
  /** A sparkline at the foot of the tile: its options, or an element. */
  sparkline?: ChartOptions<S>["sparkline"] | Element;
}

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    tile: { label: string; value: Element };
  }
  interface ElementFactory<S extends Shape> {
    /** A key figure with its name. */
    tile(label: string, value: Element, options?: TileOptions<S>): Element;
  }
}

const SPARKLINE_HEIGHT = 22;

const OPTIONS = optionsOf({
  ...CELL_ENTRIES,
  note: deferred<TileOptions<Shape>["note"]>(),
  change: deferred<Element>(),
  downIsGood: OPTIONAL_FLAG,
  sparkline: deferred<TileOptions<Shape>["sparkline"]>(),
  link: LINK,
} satisfies EntriesFor<TileOptions<Shape>>);

/** The element with defaults beneath its own options. */
function withDefaults(element: Element, style: Style, link?: ElementOptions<Shape>["link"]): Element {
  const own: ElementOptions<Shape> = element.options;
  return { ...element, options: { link, ...own, style: withDefaultStyle(style, own.style) } };
}

export const tile: ElementDefinition<"tile"> = {
  methods: { tile: (label, value, options = {}) => ({ kind: "tile", label, value, options }) },
  expand(element, context) {
    const options = parseOptions(OPTIONS, element, context);
    const { note, change, downIsGood = false, sparkline, link, style, ...cellOptions } = options;
    if (change !== undefined && !isElement(change, context.binder))
      throw new Error('its change must be an element, such as b.variable("growth").');
    if (downIsGood && !change) throw new Error("downIsGood needs a change.");
    const b = context.binder.factory;
    const { base, sizes, muted, rule, accent } = context.binder.report.theme;
    const small: Style = { fontSize: sizes.small, fontWeight: "normal", color: muted, textAlign: "start" };
    const large: Style = { fontSize: sizes.title, fontWeight: "semibold", color: base.color, textAlign: "start" };
    const frame: Style = { border: { color: rule }, borderTop: { width: 1.5, color: accent }, padding: 8 };

    const lines = [b.label(element.label, { style: small }), withDefaults(element.value, large, link)];
    if (change) {
      const line: Element = { ...element, kind: "tileChange", value: change, downIsGood, options: change.options };
      lines.push(withDefaults(line, { ...small, fontSize: base.size, fontWeight: "semibold" }));
    }
    if (note) lines.push(withDefaults(typeof note === "string" ? b.label(note) : note, small));
    if (sparkline) {
      const chart = isElement(sparkline, context.binder)
        ? sparkline
        : b.chart("sparkline", { height: SPARKLINE_HEIGHT, ...sparkline });
      lines.push(withDefaults(chart, { padding: { top: 4 } }));
    }
    return b.stack(lines, { ...cellOptions, inset: 0, gutter: 1, style: withDefaultStyle(frame, style) });
  },
};
