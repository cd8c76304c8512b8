// Binds what decides the order of a report's groups and rows: the figures of `orderBy`, and the fields of a tree.
import { quote, suggest } from "../../errors/hints.ts";
import type { AggregateName } from "../api/variables.ts";
import type { Diagnostics } from "../diagnostics.ts";
import type { Binder } from "./binder.ts";
import type { FigureRef, TreeRule } from "./model.ts";

const ORDER_METHODS = ["sum", "count", "countDistinct", "average", "median", "min", "max", "first", "last", "variable"];

function bindOrder(orderBy: Readonly<Record<string, unknown>>, binder: Binder, place: string): FigureRef {
  const [method, another] = Object.keys(orderBy);
  if (!method || another !== undefined)
    throw new Error('name one figure, as in { sum: "total" } or { variable: "margin" }.');
  if (!ORDER_METHODS.includes(method))
    throw new Error(`${quote(method)} is no figure.${suggest(method, ORDER_METHODS)}`);
  const subject = orderBy[method];
  if (method === "variable") return { variable: binder.variable(subject).index };
  const input = method === "count" && subject === true ? undefined : subject;
  return { measure: binder.measure(method as AggregateName, input, {}, place) };
}

/** For each group, the figure that orders it. Call it after the variables are bound. */
export function bindGroupOrders(binder: Binder, diagnostics: Diagnostics): (FigureRef | undefined)[] {
  const { report } = binder;
  return report.groups.map(({ name, orderBy }) => {
    const at = diagnostics.at(`groupBy > ${quote(name)} > orderBy`).from(report.findOrigin("groupBy", name));
    return at.option(orderBy, (given) => bindOrder(given, binder, at.name));
  });
}

export function bindTree(binder: Binder, diagnostics: Diagnostics): TreeRule | undefined {
  const { tree, findOrigin } = binder.report;
  if (!tree) return undefined;
  const at = diagnostics.at("tree").from(findOrigin("tree"));
  const bindField = (name: string | undefined) => at.at(quote(name)).option(name, () => binder.field(name).index);
  for (const { label, add, subtract } of tree.lines) {
    if (add.length + subtract.length === 0) at.at(quote(label)).fault("a line needs branches to add or to subtract.");
  }
  return {
    idField: bindField(tree.id) ?? 0,
    parentField: bindField(tree.parent) ?? 0,
    indentField: bindField(tree.indent),
    lines: tree.lines,
  };
}
