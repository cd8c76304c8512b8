// Totals each branch of a tree from its rows, and puts the computed lines between the branches.
import type { Steps } from "../concurrency/steps.ts";
import type { ComputedLine } from "../define/api/tree-schema.ts";
import type { TreeRule } from "../define/design/model.ts";
import { quote } from "../errors/hints.ts";
import type { Datum } from "../value/datum.ts";
import { negate } from "../value/negate.ts";
import { plainText } from "../value/plain.ts";
import type { PlacedNode } from "./arrange/tree-order.ts";
import { computeError } from "./compute-error.ts";
import { sumOf } from "./figures.ts";
import { type ReplayStep, replay } from "./replay.ts";
import type { RunData, TreeLine } from "./run-builder.ts";
import type { RunRow } from "./run-row.ts";

type Line = Omit<TreeLine, "index">;

interface Branch {
  readonly node: PlacedNode;
  readonly parent: number;
  /** The indexes of its own last row, and of the last row below it. */
  readonly row: number;
  lastRow: number;
  totals: readonly Datum[];
}

/** Each row is added to every branch that it is in, so that an average or a distinct count is right too. */
function* totalBranches(nodes: readonly PlacedNode[], steps: Iterator<ReplayStep>, run: RunData): Steps<Branch[]> {
  const { accumulator } = run;
  const branches: Branch[] = [];
  const open: { branch: Branch; states: unknown[] }[] = [];
  const closeFrom = (depth: number) => {
    for (const { branch, states } of open.splice(depth)) branch.totals = accumulator.results(states);
  };
  for (const node of nodes) {
    closeFrom(node.depth);
    const rows: RunRow[] = [];
    while (rows.length < node.rowCount) {
      const { hasRow, after } = steps.next().value as ReplayStep;
      if (hasRow) rows.push(after.runRow as RunRow);
    }
    const row = (rows.at(-1) as RunRow).index;
    // The roots of each group are siblings under a number of their own.
    const parent = open.at(-1)?.branch.row ?? branches[0]?.parent ?? -1 - row;
    const branch = { node, parent, row, lastRow: row, totals: [] };
    branches.push(branch);
    open.push({ branch, states: accumulator.start() });
    for (const each of open) {
      for (const runRow of rows) accumulator.add(each.states, runRow);
      each.branch.lastRow = row;
    }
    yield;
  }
  closeFrom(0);
  return branches;
}

/** A total of each currency apart is a record of them. */
function sumByCurrency(values: readonly Datum[]): Datum {
  const entries = values.flatMap((value) => (value?.kind === "record" ? value.entries : []));
  const codes = [...new Set(entries.map(([code]) => code))];
  const sumIn = (code: string) => sumOf(entries.flatMap(([each, amount]) => (each === code ? [amount] : [])));
  return { kind: "record", entries: codes.map((code) => [code, sumIn(code)]) };
}

function negateAll(value: Datum): Datum {
  if (value?.kind !== "record") return negate(value);
  return { kind: "record", entries: value.entries.map(([code, amount]) => [code, negate(amount)]) };
}

/** Only sums and counts can be added up from those of branches. Every other total of a computed line is blank. */
function combineTotals(added: readonly Branch[], subtracted: readonly Branch[], { design }: RunData): Datum[] {
  return design.measures.map(({ method, kind, masked, perCurrency }, measure) => {
    if (masked || kind === "duration" || (method !== "sum" && method !== "count")) return null;
    const values = [
      ...added.map(({ totals }) => totals[measure] ?? null),
      ...subtracted.map(({ totals }) => negateAll(totals[measure] ?? null)),
    ];
    return perCurrency ? sumByCurrency(values) : sumOf(values);
  });
}

/** Undefined if none of its branches is there. */
function computeLine(line: ComputedLine, branches: readonly Branch[], run: RunData): Line | undefined {
  const find = (ids: readonly unknown[]) =>
    ids.flatMap((id) => branches.find(({ node }) => plainText(node.id) === String(id)) ?? []);
  const added = find(line.add);
  const subtracted = find(line.subtract);
  const parts = [...added, ...subtracted];
  if (parts.length === 0) return undefined;
  const last = parts.reduce((latest, branch) => (branch.lastRow > latest.lastRow ? branch : latest));
  const [above = last] = find(line.after === undefined ? [] : [line.after]);
  return {
    row: above.lastRow,
    depth: above.node.depth,
    label: run.design.translate(line.label),
    totals: combineTotals(added, subtracted, run),
  };
}

/** A misspelt id would give a wrong figure. Only where rows were left out on purpose does a missing branch count as nothing. */
function checkIds({ lines }: TreeRule, trees: readonly (readonly PlacedNode[])[], place: string): void {
  const ids = new Set(trees.flat().map(({ id }) => plainText(id)));
  for (const { label, add, subtract, after } of lines) {
    const missing = [...add, ...subtract, after].find((id) => id !== undefined && !ids.has(String(id)));
    if (missing !== undefined)
      throw computeError(place, `${quote(label)} names the id ${quote(missing)}, which no row has.`);
  }
}

/** `run` has its rows in the order of `trees`, which has one for each innermost group. */
export function* computeTreeLines(
  run: RunData,
  trees: readonly (readonly PlacedNode[])[],
  isPartial: boolean,
): Steps<TreeLine[]> {
  const rule = run.design.tree as TreeRule;
  if (!isPartial && run.rows.length > 0) checkIds(rule, trees, `${run.design.report.id} > tree > lines`);
  const steps = replay(run);
  const lines: TreeLine[] = [];
  for (const nodes of trees) {
    const branches = yield* totalBranches(nodes, steps, run);
    const own = branches.map(
      ({ node: { id, depth }, parent, row, lastRow, totals }): Line => ({
        id,
        depth,
        parent,
        row,
        totals,
        hasChildren: lastRow > row,
      }),
    );
    const computed = rule.lines.flatMap((line) => computeLine(line, branches, run) ?? []);
    // Of the computed lines at one row, those of the inner branches come first.
    computed.sort((a, b) => b.depth - a.depth);
    for (const line of [...own, ...computed].sort((a, b) => a.row - b.row))
      lines.push({ ...line, index: lines.length });
  }
  return lines;
}

/** How many of a tree's lines are printed by the time that so many rows are done. */
export function countLinesBefore(lines: readonly TreeLine[], rowsDone: number): number {
  let low = 0;
  let high = lines.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((lines[middle] as TreeLine).row < rowsDone) low = middle + 1;
    else high = middle;
  }
  return low;
}
