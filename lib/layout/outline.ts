// The list of a report's groups, from which a reader on screen jumps to one.
import type { RowPosition } from "../compute/replay.ts";
import type { Run } from "../compute/run.ts";
import type { GroupTotals } from "../compute/run-builder.ts";
import { RunRow } from "../compute/run-row.ts";
import type { Yielder } from "../concurrency/yielder.ts";
import type { DisplayValue } from "../define/design/model.ts";
import { plainText } from "../value/plain.ts";
import { Evaluator } from "./evaluator.ts";

export interface OutlineEntry {
  readonly level: number;
  readonly label: string;
  readonly group: Pick<GroupTotals, "first" | "ended">;
}

const MAX_ENTRIES = 300;

/** A group's key as its header shows it. Without a position, its first row is read only if the format asks for it. */
export function formatGroupLabel(run: Run, group: GroupTotals, level: number, known?: RowPosition): string {
  const position: RowPosition = known ?? {
    get runRow() {
      return new RunRow(run.rows.range(group.first).next().value ?? [], group.first, run);
    },
    groups: [],
    running: run.finalStates,
    rowsDone: group.first,
  };
  try {
    return new Evaluator(run, position).format(run.design.keys[level] as DisplayValue, group.key).text;
  } catch {
    // The band that shows the key reports the failure.
    return plainText(group.key);
  }
}

/** The groups in order, to as many depths as fit. If even the outermost are too many, they are taken at even intervals. */
export async function buildOutline(run: Run, yielder: Yielder): Promise<OutlineEntry[]> {
  const entries: OutlineEntry[] = [];
  for (const [level, groups] of run.groups.entries()) {
    if (level > 0 && entries.length + groups.length > MAX_ENTRIES) break;
    const stride = Math.ceil(groups.length / MAX_ENTRIES);
    let index = 0;
    for (const group of groups) {
      if (index % stride === 0) {
        const { first, ended } = group;
        entries.push({ level, label: formatGroupLabel(run, group, level), group: { first, ended } });
      }
      index++;
      if (yielder.shouldYield()) await yielder.yieldNow();
    }
  }
  return entries.sort((a, b) => a.group.first - b.group.first || a.level - b.level);
}
