// Adds a group without rows for each period that a report with `includeEmpty` has none in.
import type { Steps } from "../../concurrency/steps.ts";
import { Spool } from "../../data/spool.ts";
import type { DateRange } from "../../define/api/param.ts";
import type { Period } from "../../define/api/period-schema.ts";
import type { Group } from "../../define/group.ts";
import { quote } from "../../errors/hints.ts";
import { isDay } from "../../value/day.ts";
import { addPeriods, dayOf } from "../calendar.ts";
import { computeError } from "../compute-error.ts";
import { listSiblings } from "../group-walk.ts";
import type { Checkpoint, GroupTotals, RunData } from "../run-builder.ts";

/** One stray date, such as the year 1, would otherwise bury the figures. */
const MAX_PERIODS = 10_000;

function readRange({ includeEmpty }: Group, { params }: RunData): Partial<DateRange> {
  const range = typeof includeEmpty === "function" ? includeEmpty({ params }) : undefined;
  if (range && !(isDay(range.from) && isDay(range.to)))
    throw new Error("it must give { from, to }, each as YYYY-MM-DD.");
  return range ?? {};
}

/** Every period from the run's first to its last, and on to the ends of the author's range. */
function* listPeriods(run: RunData, level: number): Steps<string[]> {
  const group = run.design.report.groups[level] as Group;
  const period = group.period as Period;
  let first: string | undefined;
  let last: string | undefined;
  for (const { key } of run.groups[level] ?? []) {
    const day = dayOf(key);
    if (day && (!first || day < first)) first = day;
    if (day && (!last || day > last)) last = day;
    yield;
  }
  if (!first || !last) return [];

  const { from = first, to = last } = readRange(group, run);
  const end = to > last ? to : last;
  const days = [first];
  const checkCount = () => {
    if (days.length > MAX_PERIODS) throw new Error(`there are more than ${MAX_PERIODS} periods from ${days[0]} on.`);
  };
  while ((days[0] as string) > from) {
    days.unshift(addPeriods(days[0] as string, period, -1));
    checkCount();
  }
  // A day past the year 9999 begins with a sign, which sorts before every digit.
  for (let day = addPeriods(first, period, 1); day <= end && day > first; day = addPeriods(day, period, 1)) {
    days.push(day);
    checkCount();
  }
  return days;
}

/** Whether a period overlaps each outer one of the same dates. */
function liesWithin(day: string, level: number, parents: readonly GroupTotals[], groups: readonly Group[]): boolean {
  const { by, period } = groups[level] as Group;
  return parents.every(({ key }, outer) => {
    const { by: outerBy, period: outerPeriod } = groups[outer] as Group;
    if (!outerPeriod || outerBy !== by) return true;
    const start = dayOf(key);
    if (!start) return false;
    return day < addPeriods(start, outerPeriod, 1) && addPeriods(day, period as Period, 1) > start;
  });
}

type FilledGroups = Pick<RunData, "groups" | "checkpoints" | "firstPeriods">;

/** `spools` are empty, one for each depth. The caller closes them. */
export function* addEmptyPeriods(run: RunData, spools: readonly Spool<GroupTotals>[]): Steps<FilledGroups> {
  const { accumulator, design } = run;
  const { groups: definitions, id } = design.report;
  const periods: string[][] = [];
  for (const [level, { name, includeEmpty }] of definitions.entries()) {
    try {
      periods.push(includeEmpty ? yield* listPeriods(run, level) : []);
    } catch (error) {
      throw computeError(`${id} > groupBy > ${quote(name)} > includeEmpty`, error);
    }
  }
  const nothing = {
    count: 0,
    ended: [],
    totals: accumulator.results(accumulator.start()),
    pivots: design.pivots.map(() => null),
  };
  const siblingLists = run.groups.map((groups, level) => listSiblings(groups, level));
  const checkpoints: Checkpoint[] = [];
  let rowsDone = 0;

  /** The groups inside some parents. Keys that are no days stay where the source put them, before or after the rest. */
  function listChildren(parents: readonly GroupTotals[]): Omit<GroupTotals, "first">[] {
    const level = parents.length;
    const present: GroupTotals[] = parents.at(-1)?.count === 0 ? [] : (siblingLists[level]?.next().value ?? []);
    const wanted = periods[level]?.filter((day) => liesWithin(day, level, parents, definitions)) ?? [];
    if (wanted.length === 0) return present;
    const byDay = new Map(present.map((group) => [dayOf(group.key), group]));
    if (definitions[level]?.descending) wanted.reverse();
    const dated = wanted.map((text) => byDay.get(text) ?? { ...nothing, key: { kind: "date" as const, text } });
    const start = Math.max(
      0,
      present.findIndex(({ key }) => dayOf(key)),
    );
    return [...present.slice(0, start), ...dated, ...present.slice(start).filter(({ key }) => !dayOf(key))];
  }

  function* addChildren(parents: readonly GroupTotals[]): Steps<void> {
    const level = parents.length;
    for (const child of listChildren(parents)) {
      const ended = spools.map(({ length }) => length);
      const group = { ...child, first: rowsDone, ended };
      if (level + 1 < spools.length) yield* addChildren([...parents, group]);
      else rowsDone += group.count;
      while ((run.checkpoints[checkpoints.length]?.index ?? rowsDone) < rowsDone)
        checkpoints.push({ ...(run.checkpoints[checkpoints.length] as Checkpoint), ended });
      spools[level]?.push(group);
      yield;
    }
  }

  yield* addChildren([]);
  for (const spool of spools) spool.flush();
  return { groups: spools, checkpoints, firstPeriods: periods.map(([first]) => first) };
}

export function createGroupSpools({ groups }: RunData): Spool<GroupTotals>[] {
  return groups.map(() => new Spool<GroupTotals>());
}
