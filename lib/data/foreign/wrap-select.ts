// Writes the statement that a foreign database is sent: the author's select, with scopes, filters and a limit around it.
//
// MariaDB drops the `order by` of a subquery, and one that it is made to keep shuts outer conditions off from the indexes.
// So the order is moved to the outer statement.
import { columnNames } from "../column-names.ts";
import type { ForeignDialect } from "./database.ts";
import { readOrderTerms } from "./order-terms.ts";
import { type Core, type Outline, parseNodes, parseOutline } from "./outline.ts";

export interface WrappedSelect {
  readonly select: string;
  /** Those of its result columns. */
  readonly names: readonly string[];
  /** What the reader gets of each column. A masked one is read, to be masked when it is staged. */
  readonly access: readonly ("open" | "masked" | "hidden")[];
  /** Conditions on the real values of `selected.c0`, `selected.c1` and so on. */
  readonly scopes: readonly string[];
  /** Conditions on the open columns. The others are null to them. */
  readonly filters: readonly string[];
  readonly limit: number | undefined;
}

interface MovedOrder {
  readonly select: string;
  /** How many columns were added to the select, to sort by. */
  readonly added: number;
  readonly orderBy: readonly { readonly column: number; readonly modifiers: string }[];
}

function tryOutline(select: string, { name }: ForeignDialect): Outline | undefined {
  try {
    return parseOutline(parseNodes(select, name));
  } catch {
    return undefined;
  }
}

function moveOrder(select: string, names: readonly string[], dialect: ForeignDialect): MovedOrder {
  const outline = tryOutline(select, dialect);
  if (outline?.orderBy.length === 0) return { select, added: 0, orderBy: [] };
  const terms = outline && readOrderTerms(outline, names, select);
  const isLimited = outline ? outline.limit.length > 0 : /\blimit\s+[\d\s,offset]+$/i.test(select);
  if (!outline || !terms)
    return { select: isLimited ? select : `${select}\n${dialect.orderKeeper}`, added: 0, orderBy: [] };

  const expressions = terms.flatMap(({ by }) => (typeof by === "string" ? by : []));
  const orderBy = terms.map(({ by, modifiers }) => ({
    column: typeof by === "number" ? by : names.length + expressions.indexOf(by),
    modifiers,
  }));
  // A select with a limit needs its own order too, to choose its rows.
  const body = isLimited ? select : select.slice(0, outline.bodyEnd);
  if (expressions.length === 0) return { select: body, added: 0, orderBy };
  const { itemsEnd } = outline.operands[0] as Core;
  const items = expressions.map((expression, index) => `, ${expression} as greenbar_order_${index}`).join("");
  return { select: body.slice(0, itemsEnd) + items + body.slice(itemsEnd), added: expressions.length, orderBy };
}

function whereAll(conditions: readonly string[]): string {
  return conditions.length === 0 ? "" : `\nwhere ${conditions.map((condition) => `(${condition})`).join(" and ")}`;
}

export function wrapSelect(dialect: ForeignDialect, wrapped: WrappedSelect): string {
  const { names, access, scopes, filters, limit } = wrapped;
  const { select, added, orderBy } = moveOrder(wrapped.select, names, dialect);
  const columns = columnNames(names.length + added);
  const isOpen = (column: number) => (access[column] ?? "open") === "open";
  const realValue = (column: number) => (isOpen(column) ? `c${column}` : `real${column}`);

  const scoped = columns.map((name, column) => (isOpen(column) ? name : `null as ${name}, ${name} as real${column}`));
  const outputs = access.map((each, column) => `${each === "hidden" ? "null" : realValue(column)} as field${column}`);
  const order = orderBy.map(({ column, modifiers }) => `${realValue(column)} ${modifiers}`.trim());
  return [
    `with greenbar_select(${columns.join(", ")}) as (\n${select}\n)`,
    `\nselect ${outputs.join(", ")}`,
    `\nfrom (select ${scoped.join(", ")} from greenbar_select as selected${whereAll(scopes)}) as selected`,
    whereAll(filters),
    order.length > 0 ? `\norder by ${order.join(", ")}` : "",
    limit === undefined ? "" : `\nlimit ${limit}`,
  ].join("");
}
