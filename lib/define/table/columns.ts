// Checks the columns of `.table`, and works out what each of them shows.
import { quote, suggest } from "../../errors/hints.ts";
import { parse } from "../../schema/parse.ts";
import type { Element } from "../api/elements.ts";
import type { Shape } from "../api/shape.ts";
import type { ColumnSpec, TableSpec, Total } from "../api/table.ts";
import type { Input } from "../api/variables.ts";
import type { Binder } from "../design/binder.ts";
import { isElement } from "../design/element-definition.ts";
import type { Diagnostics } from "../diagnostics.ts";
import { TABLE_COLUMN, TOTAL } from "./schema.ts";

/** A field or a function of the row, with the way to total it. */
export interface Operand extends Pick<ColumnSpec, "where" | "roundLines" | "format"> {
  readonly input: Input<Shape>;
  readonly total: Total | undefined;
}

type Source =
  | ({ readonly kind: "input" } & Operand)
  | { readonly kind: "variable" }
  | { readonly kind: "key"; readonly group: string }
  | { readonly kind: "ratio"; readonly dividend: Operand; readonly divisor: Operand }
  | { readonly kind: "element"; readonly element: Element };

export interface Column {
  readonly name: string;
  readonly spec: ColumnSpec;
  readonly source: Source;
}

type Specs = NonNullable<TableSpec["columns"]>;

/** Every field but those of related rows. While the fields are unknown, one column stands for them. */
function allColumns({ known }: Binder): Specs {
  if (!known.fields) return { field: {} };
  return Object.fromEntries(known.fields.filter(({ related }) => !related).map(({ name }) => [name, {}]));
}

function isKnownField(name: string, binder: Binder): boolean {
  return binder.known.fields !== undefined && binder.hasField(name);
}

function toOperand(name: string, { value = name, total, where, roundLines, format }: ColumnSpec): Operand {
  return { input: value, total: total ? parse(TOTAL, total) : undefined, where, roundLines, format };
}

/** One side of a ratio: a column with its own `where` and `total`, or else a field. */
function findOperand(name: string, specs: Specs, binder: Binder): Operand {
  const spec = Object.hasOwn(specs, name) ? specs[name] : undefined;
  if (spec?.ratio || spec?.element)
    throw new Error(`a ratio divides fields and columns with a value, and ${quote(name)} is neither.`);
  if (!spec && !binder.hasField(name)) {
    const names = [...Object.keys(specs), ...(binder.fields ?? []).map((field) => field.name)];
    throw new Error(`${quote(name)} is no column or field.${suggest(name, names)}`);
  }
  return toOperand(name, spec ?? {});
}

/** Throws if the column has options that do not go together. */
function checkCombination(name: string, spec: ColumnSpec, binder: Binder): void {
  const { value, ratio, element, total, showIn, where, roundLines } = spec;
  const sources = [value, ratio, element].filter((source) => source !== undefined);
  if (sources.length > 1) throw new Error("give only one of value, ratio and element.");
  if (sources.length > 0 && isKnownField(name, binder))
    throw new Error("a field has this name, so a computed column needs another.");
  if (roundLines && total !== "sum") throw new Error('roundLines needs total: "sum".');
  if (!ratio && !element) {
    if (showIn) throw new Error("showIn needs a ratio or an element.");
    return;
  }
  if (where) throw new Error("where belongs on the columns of a ratio, or in the options of an element.");
  if (total !== undefined && typeof total !== "boolean")
    throw new Error("the total of a ratio or an element is true or false.");
  if (total !== undefined && showIn) throw new Error("give total or showIn, not both.");
  for (const band of showIn ?? []) if (typeof band === "object") binder.groupLevel(band.group);
}

/** The group whose key a column shows. Among detail rows a field shows itself, even if it is grouped by. */
function findGroup(name: string, details: boolean, binder: Binder): string | undefined {
  if (details && binder.hasField(name)) return undefined;
  const { groups } = binder.report;
  return (groups.find((group) => group.name === name) ?? groups.findLast(({ by }) => by === name))?.name;
}

function findSource(name: string, specs: Specs, details: boolean, binder: Binder): Source {
  const spec = specs[name] as ColumnSpec;
  checkCombination(name, spec, binder);
  if (spec.ratio) {
    const dividend = findOperand(spec.ratio[0], specs, binder);
    return { kind: "ratio", dividend, divisor: findOperand(spec.ratio[1], specs, binder) };
  }
  if (spec.element) {
    const element = spec.element(binder.factory);
    if (!isElement(element, binder)) throw new Error('element must return one, as in (b) => b.share("total").');
    return { kind: "element", element };
  }
  if (spec.total) return { kind: "input", ...toOperand(name, spec) };
  if (spec.value === undefined) {
    const isVariable = binder.variables.some((variable) => variable.name === name);
    if (isVariable && !isKnownField(name, binder)) return { kind: "variable" };
    const group = findGroup(name, details, binder);
    if (group !== undefined) return { kind: "key", group };
  }
  if (!details)
    throw new Error("without details, a column needs a total, a ratio or an element, or the name of a group.");
  return { kind: "input", ...toOperand(name, spec) };
}

/** Without details, the key of the innermost group labels each line. It gets the first column if it has none. */
function withKeyColumn(columns: Column[], { report }: Binder): Column[] {
  const group = report.groups.at(-1)?.name as string;
  if (columns.some(({ source }) => source.kind === "key" && source.group === group)) return columns;
  return [{ name: group, spec: {}, source: { kind: "key", group } }, ...columns];
}

/** A faulty column is noted, and left empty. */
export function resolveColumns(table: TableSpec, details: boolean, binder: Binder, diagnostics: Diagnostics): Column[] {
  if (!details && binder.report.groups.length === 0) throw new Error("details: false needs a .groupBy.");
  if (!details && !table.columns) throw new Error("details: false needs columns with totals.");
  const specs = table.columns ?? allColumns(binder);
  const columns = Object.entries(specs).map(([name, spec]): Column => {
    const at = diagnostics.at(`"${name}"`);
    const isValid = at.parse(TABLE_COLUMN, spec) !== undefined;
    const source = isValid ? at.attempt(() => findSource(name, specs, details, binder)) : undefined;
    if (source) return { name, spec, source };
    return { name, spec: {}, source: { kind: "element", element: binder.factory.empty() } };
  });
  if (columns.length === 0) throw new Error("a table needs at least one column.");
  return details ? columns : withKeyColumn(columns, binder);
}
