// The element that a column of `.table` puts in a row, in a group's line and among the totals.
import type { Element, ValueOptions } from "../api/elements.ts";
import type { Shape } from "../api/shape.ts";
import type { Total } from "../api/table.ts";
import type { Binder } from "../design/binder.ts";
import { withDefaultStyle } from "../design/styled.ts";
import type { Column, Operand } from "./columns.ts";

type Options = ValueOptions<Shape>;

const NUMERIC_TOTALS: readonly (Total | undefined)[] = ["sum", "average", "median"];

/** Lays options over an element's own. Those that are undefined leave the element's as they are. */
export function withOptions(element: Element, options: Options): Element {
  const own: Options = element.options;
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const style = options.style ? withDefaultStyle(own.style, options.style) : own.style;
  return { ...element, options: { ...own, ...given, style } };
}

function aggregate({ input, total = "sum", where, roundLines, format }: Operand, { factory: b }: Binder): Element {
  // A count is not an amount, so the column's format does not suit it.
  const isCount = total === "count" || total === "countDistinct";
  const options = { where, roundLines: roundLines || undefined, format: isCount ? undefined : format };
  return b[total](input as never, options);
}

/** What a column shows for one row, or else for all the rows of its band. */
function valueElement({ name, spec, source }: Column, forRow: boolean, binder: Binder): Element {
  const b = binder.factory;
  const { format, where } = spec;
  const visible: Options["visible"] = where && ((context) => Boolean(where(context)));
  switch (source.kind) {
    case "input": {
      const { input, total } = source;
      if (total && !forRow) return aggregate(source, binder);
      if (typeof input === "string") return b.field(input, { format, visible });
      // A function's kind is not known ahead, but its header must stand above its numbers.
      const style = NUMERIC_TOTALS.includes(total) ? { textAlign: binder.numberAlign } : undefined;
      return b.expression(input, { format, visible, style });
    }
    case "variable":
      return b.variable(name as never, { format, visible });
    case "key":
      return b.key(source.group as never, { format, visible });
    case "ratio": {
      const dividend = aggregate(source.dividend, binder);
      const divisor = aggregate(source.divisor, binder);
      return { kind: "ratio", dividend, divisor, forRow, options: { format } };
    }
    case "element":
      return withOptions(source.element, { format });
  }
}

function alignment({ spec: { align } }: Column): Options["style"] {
  return align && { textAlign: align };
}

/** The cell of a detail row, or of the line that stands for a group's rows. */
export function rowCell(column: Column, forRow: boolean, binder: Binder): Element {
  const { style, ifNull, link, hideRepeats, dataBar, colorScale, trend } = column.spec;
  const aligned = withOptions(valueElement(column, forRow, binder), { style: alignment(column) });
  return withOptions(aligned, { style, ifNull, link, hideRepeats, dataBar, colorScale, trend });
}

/** The cell of a subtotal or of the grand total. It has no bar or colour scale, since those compare the rows. */
export function totalCell(column: Column, binder: Binder): Element {
  const { spec, source } = column;
  const ifNull = source.kind === "input" ? undefined : spec.ifNull;
  const cell = withOptions(valueElement(column, false, binder), {
    style: alignment(column),
    trend: spec.trend,
    ifNull,
  });
  const forRowsOnly = { dataBar: undefined, colorScale: undefined, hideRepeats: undefined };
  return { ...cell, options: { ...cell.options, ...forRowsOnly } };
}
