// The figures that a reader can ask of a run's fields, and the elements that show them.
import type { Run } from "../../compute/run.ts";
import { findColumn, listDimensions } from "../../compute/slice/dimension.ts";
import type { BandFactory } from "../../define/api/bands.ts";
import type { Element } from "../../define/api/elements.ts";
import type { Shape } from "../../define/api/shape.ts";
import { quote, suggestion } from "../../errors/hints.ts";
import { msg } from "../../errors/message.ts";
import { isNumericKind } from "../../value/kind.ts";
import { describeColumns, type ViewColumn } from "./columns.ts";
import { refuseView } from "./view.ts";

export type FigureMethod = "count" | "sum" | "average" | "min" | "max" | "countDistinct";

export interface ViewFigure {
  /** As an address has it: `count`, or `sum:amount`. */
  readonly id: string;
  readonly method: FigureMethod;
  /** Undefined for the count of rows. */
  readonly column: ViewColumn | undefined;
}

export const COUNT: ViewFigure = { id: "count", method: "count", column: undefined };

/** What a report prints for each. A sum goes by its column's name alone. */
export const METHOD_WORDS: Readonly<Record<FigureMethod, string>> = {
  count: "Count",
  sum: "Total",
  average: "Average",
  min: "Minimum",
  max: "Maximum",
  countDistinct: "Distinct values",
};

export function listFigures(run: Run, index: number): ViewFigure[] {
  const column = describeColumns(run)[index] as ViewColumn;
  const { name, kind } = column.field;
  const methods: FigureMethod[] = [];
  if (isNumericKind(kind) || kind === "duration") methods.push("sum", "average", "min", "max");
  if (listDimensions(run, index).some(({ period }) => !period)) methods.push("countDistinct");
  return methods.map((method) => ({ id: `${method}:${name}`, method, column }));
}

export function findFigure(run: Run, id: string): ViewFigure {
  if (id === COUNT.id) return COUNT;
  const offered = listFigures(run, findColumn(run, id.slice(id.indexOf(":") + 1)));
  const ids = offered.map((figure) => figure.id);
  return (
    offered.find((figure) => figure.id === id) ??
    refuseView(msg("view.not-a-figure", "There is no figure {name}.", { name: quote(id) }, suggestion(id, ids)))
  );
}

export function nameFigure({ method, column }: ViewFigure, { design }: Run): string {
  const word = design.translate(METHOD_WORDS[method]);
  if (!column) return word;
  return method === "sum" ? column.label : `${column.label} (${word})`;
}

/** In the column's format, which also keeps the amounts of several currencies apart. */
export function createFigureElement({ method, column }: ViewFigure, b: BandFactory<Shape>): Element {
  if (!column || method === "count") return b.count();
  const name = column.field.name as never;
  if (method === "countDistinct") return b.countDistinct(name);
  const roundLines = (method === "sum" && column.roundLines) || undefined;
  return b[method](name, { format: column.format, roundLines } as never);
}
