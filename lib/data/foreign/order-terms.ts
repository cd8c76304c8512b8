// Works out what each term of a select's `order by` sorts by, so that another statement can sort the same way.
import { isOneOf } from "../../define/query/tokens.ts";
import {
  type Core,
  flatten,
  foldName,
  isColumnName,
  isName,
  type Node,
  nameOf,
  type Outline,
  textOf,
} from "./outline.ts";

/** `by` is the index of a result column, or an expression that could stand among the select's items. */
export interface OrderTerm {
  readonly by: number | string;
  /** Such as `desc` or `collate nocase nulls last`. */
  readonly modifiers: string;
}

/** The index at which `collate`, the direction or the place of nulls begins. */
function findModifiers(term: readonly Node[]): number {
  let end = term.length;
  if (isOneOf(term[end - 2], "nulls")) end -= 2;
  if (isOneOf(term[end - 1], "asc", "desc")) end -= 1;
  const isAfterOneValue = end === 3 || isColumnName(term.slice(0, end - 2));
  return isOneOf(term[end - 2], "collate") && isAfterOneValue ? end - 2 : end;
}

function findResultColumn(nodes: readonly Node[], names: readonly string[]): number | undefined {
  const [only, another] = nodes;
  if (another) return undefined;
  if (only?.kind === "number") return Number(only.text) - 1;
  const index = isName(only) ? names.findIndex((name) => name.toLowerCase() === nameOf(only).toLowerCase()) : -1;
  return index < 0 ? undefined : index;
}

/** In `order by` a bare name may be an alias, which it cannot be among the items. */
function mentionsAlias(nodes: readonly Node[], { items }: Core): boolean {
  const aliases = items.flatMap(({ name, isColumn }) => (isColumn || name === undefined ? [] : foldName(name)));
  const tokens = flatten(nodes);
  return tokens.some(
    (token, index) => isName(token) && !isOneOf(tokens[index - 1], ".") && aliases.includes(foldName(nameOf(token))),
  );
}

/** `names` are those of the result's columns. Undefined if a term makes sense only where it stands. */
export function readOrderTerms(outline: Outline, names: readonly string[], text: string): OrderTerm[] | undefined {
  const [first, another] = outline.operands;
  const core = first?.kind === "core" && !another ? first : undefined;
  const terms: OrderTerm[] = [];
  for (const term of outline.orderBy) {
    const nodes = term.slice(0, findModifiers(term));
    const modifiers = textOf(term.slice(nodes.length), text);
    const column = findResultColumn(nodes, names);
    const isExpression = core && !core.distinct && !mentionsAlias(nodes, core);
    if (column === undefined && !isExpression) return undefined;
    terms.push({ by: column ?? textOf(nodes, text), modifiers });
  }
  return terms;
}
