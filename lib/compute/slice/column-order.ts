// The order that the data view sorts a column in, which is the one that the run's groups and totals have.
import { createYielder } from "../../concurrency/yielder.ts";
import type { Ranks } from "../../data/ordering.ts";
import { checkMemory } from "../../data/row-limits.ts";
import { createOrder, type Order } from "../../value/compare.ts";
import type { Run } from "../run.ts";

/** The distinct texts of a column, each with the rank that was read with it, or else with 0. */
async function gatherTexts(run: Run, column: number, signal: AbortSignal | undefined): Promise<Ranks> {
  const yielder = createYielder(signal);
  const rankColumn = run.rankColumns?.get(column);
  const texts = new Map<string, number>();
  for (const row of run.rows) {
    const text = row[column];
    if (typeof text === "string") texts.set(text, rankColumn === undefined ? 0 : Number(row[rankColumn]));
    if (!yielder.shouldYield()) continue;
    checkMemory(run.design.report.limits, texts.size);
    await yielder.yieldNow();
  }
  return texts;
}

/** The source's ranks for a column's texts. Undefined if Greenbar can compare them itself. */
export async function findRanks(run: Run, column: number, signal: AbortSignal | undefined): Promise<Ranks | undefined> {
  const ordering = run.resultDescription?.comparison?.orderings[column];
  if (!ordering || (ordering.sortsByLocale && ordering.equalsByText)) return undefined;
  if (run.rankColumns?.has(column)) return gatherTexts(run, column, signal);
  if (ordering.type === null) return undefined;
  const texts = await gatherTexts(run, column, signal);
  return run.rank?.(ordering, [...texts.keys()], signal);
}

function createFieldOrder({ fields, design }: Run, column: number): Order {
  const { kind = "text", datumText } = fields[column] ?? {};
  const order = createOrder(kind, design.conventions.locale);
  return datumText ? { ...order, key: (text) => order.key(datumText(text)) } : order;
}

export async function findColumnOrder(run: Run, column: number, signal: AbortSignal | undefined): Promise<Order> {
  const ranks = await findRanks(run, column, signal);
  if (!ranks) return createFieldOrder(run, column);
  const byRank: Order<number> = { key: (text) => ranks.get(text) as number, compare: (a, b) => a - b };
  return byRank;
}
