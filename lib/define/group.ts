// A group of a report, as `.groupBy` defines it.
import type { SQLWrapper } from "drizzle-orm";
import type { InferOutput } from "valibot";
import type { EntriesFor } from "../schema/options.ts";
import type { GroupOptions } from "./api/group.ts";
import { groupSchema, type NewPage } from "./api/group-schema.ts";
import type { Period } from "./api/period-schema.ts";
import type { Shape } from "./api/shape.ts";
import type { BuilderCalls } from "./builder-calls.ts";
import type { Diagnostics } from "./diagnostics.ts";

type Options = InferOutput<typeof groupSchema>;

export interface Group extends Pick<Options, "orderBy" | "top" | "includeEmpty"> {
  readonly name: string;
  readonly by: string | ((row: object) => SQLWrapper);
  readonly period: Period | undefined;
  /** Of the figure in `orderBy` if there is one, and else of the key. */
  readonly descending: boolean;
  /** The keys that come first, in this order. */
  readonly listedKeys: readonly unknown[] | undefined;
  /** The label of the group that gathers all but the top ones. */
  readonly others: string;
  readonly format: unknown;
  readonly newPage: NewPage;
  readonly newSheet: boolean;
  readonly restartPageNumbers: boolean;
  readonly keepTogether: boolean;
  readonly bookmark: boolean;
  /** Whether its author wrote `bookmark: true`, rather than left the default. */
  readonly asksForBookmark: boolean;
  readonly burst: { readonly to?: string } | undefined;
}

// Does not compile if GroupOptions has an option that the schema lacks.
groupSchema.entries satisfies EntriesFor<GroupOptions<Shape>>;

/** Groups in the order of a figure come from the source with their keys ascending, which is how their ties are broken. */
export function isSortedDownByKey({ descending, orderBy }: Group): boolean {
  return descending && orderBy === undefined;
}

function checkCombinations(
  { order, orderBy, top, others, period, includeEmpty, burst }: Options,
  at: Diagnostics,
): void {
  const hasOwnOrder = orderBy !== undefined || typeof order === "object";
  if (orderBy && typeof order === "object") at.fault("give the order as a figure or as a list of keys, not both.");
  if (others !== undefined && top === undefined) at.fault("others names the group that top gathers, so it needs top.");
  if (top !== undefined && burst)
    at.fault("a burst would send the others' rows to one of them, so it cannot have top.");
  if (includeEmpty && !period) at.fault("includeEmpty needs a period.");
  if (includeEmpty && (hasOwnOrder || top !== undefined))
    at.fault("empty periods have a place only in the calendar's order, so not with orderBy, top or a list of keys.");
}

export function defineGroups(calls: BuilderCalls): Group[] {
  return calls.all<[string, unknown?]>("groupBy").map(([name, given = {}], level) => {
    const at = calls.at("groupBy", name);
    const options = at.parseOptions(groupSchema, given);
    checkCombinations(options, at);
    if (options.newSheet && level > 0) at.fault("only a report's outermost group can have newSheet.");
    return {
      name,
      by: options.by ?? name,
      format: options.format,
      period: options.period,
      descending: options.order === "desc",
      listedKeys: typeof options.order === "object" ? options.order : undefined,
      orderBy: options.orderBy,
      top: options.top,
      others: options.others ?? "Others",
      includeEmpty: options.includeEmpty,
      newPage: options.newPage || options.restartPageNumbers,
      newSheet: options.newSheet,
      restartPageNumbers: options.restartPageNumbers,
      keepTogether: options.keepTogether,
      bookmark: options.bookmark,
      asksForBookmark: (given as Partial<Options> | null)?.bookmark === true,
      burst: options.burst === true ? {} : options.burst || undefined,
    };
  });
}
