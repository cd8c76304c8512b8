// Lists the values of a run's columns, for a reader to pick from.
import type { Run } from "../../compute/run.ts";
import { findColumnOrder } from "../../compute/slice/column-order.ts";
import { createKeyReader, identifyKey, listDimensions, type ViewDimension } from "../../compute/slice/dimension.ts";
import type { ProgressMonitor } from "../../concurrency/progress.ts";
import { createYielder } from "../../concurrency/yielder.ts";
import { joinOnly } from "../../paths/view-keys.ts";
import { createOrder } from "../../value/compare.ts";
import { isScalar } from "../../value/datum.ts";
import type { RunHandle } from "../run-service.ts";
import { describeColumns } from "./columns.ts";
import { formatKey } from "./conditions.ts";

export interface ValueChoice {
  /** The entry of a view's `only` that picks it. */
  readonly only: string;
  readonly label: string;
}

/** By the name of their field. One with too many values, or too long ones, has none. */
export type ValueChoices = ReadonlyMap<string, readonly ValueChoice[]>;

const MAX = { ofColumn: 100, ofRun: 2000, characters: 200 };

/** A date offers its months. An amount offers nothing, since it is filtered by comparing. */
function listPickable(run: Run): ViewDimension[] {
  return describeColumns(run).flatMap(({ total }, column) =>
    total ? [] : listDimensions(run, column).filter(({ period }) => !period || period === "month"),
  );
}

async function findValues(run: Run, signal: AbortSignal | undefined): Promise<ValueChoices> {
  const yielder = createYielder(signal);
  const open = new Set(
    listPickable(run).map((dimension) => ({
      dimension,
      read: createKeyReader(run, dimension),
      // For each value, the text of its key and the text that it is sorted by.
      found: new Map<string | null, { text: string | null; raw: string }>(),
    })),
  );
  for (const row of run.rows) {
    if (open.size === 0) break;
    for (const each of open) {
      const key = each.read(row);
      const id = identifyKey(key);
      if (each.found.has(id)) continue;
      const text = isScalar(key) ? key.text : null;
      each.found.set(id, { text, raw: (each.dimension.period ? text : row[each.dimension.column]) ?? "" });
      if (each.found.size > MAX.ofColumn || (text?.length ?? 0) > MAX.characters) open.delete(each);
    }
    if (yielder.shouldYield()) await yielder.yieldNow();
  }
  const choices = new Map<string, ValueChoice[]>();
  let count = 0;
  for (const { dimension, found } of open) {
    count += found.size;
    if (count > MAX.ofRun) break;
    const order = dimension.period ? createOrder("date", "en") : await findColumnOrder(run, dimension.column, signal);
    const present = [...found.values()].filter(({ text }) => text !== null);
    const sorted = present.map(({ text, raw }) => ({ text, key: order.key(raw) }));
    sorted.sort((a, b) => order.compare(a.key, b.key));
    // Spellings that the source holds equal are one value.
    const distinct = sorted.filter(({ key }, index) => index === 0 || order.compare(sorted[index - 1]?.key, key) !== 0);
    const texts = [...distinct.map(({ text }) => text), ...(found.has(null) ? [null] : [])];
    const toChoice = (text: string | null) => ({
      only: joinOnly(dimension.id, text),
      label: formatKey(run, dimension, text),
    });
    choices.set(dimension.field.name, texts.map(toChoice));
  }
  return choices;
}

/** They are those of the whole run, so that a value can be added to those that are picked. */
export async function cachedValueChoices(held: RunHandle, monitor: ProgressMonitor): Promise<ValueChoices> {
  const { run } = held;
  const load = ({ signal }: ProgressMonitor) => findValues(run, signal);
  const size = (choices: ValueChoices) => ({ memory: 1000 + 4 * JSON.stringify([...choices]).length, disk: 0 });
  const lease = await held.derive("values", { load, size }, monitor);
  lease.release();
  return lease.value;
}
