// The options of `.groupBy`. Those whose types depend on the report's fields are typed and described in group.ts.
import type { SQLWrapper } from "drizzle-orm";
import * as v from "valibot";
import { callback, choice, optionsOf, parsedBy, wholeNumberFrom } from "../../schema/options.ts";
import type { DateRange } from "./param.ts";
import { periodSchema } from "./period-schema.ts";

/** `odd` starts on the front of a sheet, after a blank page if need be. */
export type NewPage = boolean | "odd";

export const newPageSchema: v.GenericSchema<NewPage> = parsedBy((value: NewPage) => {
  if (typeof value === "boolean" || value === "odd") return value;
  throw new Error('newPage is true, false or "odd".');
});

type OfParams<Value> = (context: { params: object }) => Value | undefined;

const listedKeysSchema: v.GenericSchema<readonly (string | number | boolean | null)[]> = v.array(
  v.union([v.string(), v.number(), v.boolean(), v.null()]),
);

const burstTargetSchema = optionsOf({ to: v.optional(v.string()) });

export const groupSchema = optionsOf({
  by: v.optional(v.union([v.string(), callback<(row: object) => SQLWrapper>()])),
  period: v.optional(periodSchema),
  /** `asc`, which is the default, or `desc`; null is last either way. A list of keys puts those first, in its order. */
  order: v.optional(
    v.lazy((order) => (Array.isArray(order) ? listedKeysSchema : choice(["asc", "desc"], "order"))),
    "asc",
  ),
  orderBy: v.optional(v.record(v.string(), v.unknown())),
  top: v.optional(
    v.lazy((top) => (typeof top === "function" ? callback<OfParams<number>>() : wholeNumberFrom(0, "top"))),
  ),
  /** The label of the group that `top` gathers. Default: "Others". */
  others: v.optional(v.string()),
  includeEmpty: v.optional(v.union([v.boolean(), callback<OfParams<Pick<DateRange, "from" | "to">>>()])),
  format: v.optional(v.unknown()),
  /**
   * Each group starts a page. With `odd` that is the front of a sheet, after a blank page if need be. Default: false.
   */
  newPage: v.optional(newPageSchema, false),
  /**
   * For the outermost group: in Excel each group has a sheet, after one with their totals and links to them. Other
   * formats have no sheets; for a page each, add `newPage`. Default: false.
   */
  newSheet: v.optional(v.boolean(), false),
  /** Each group starts a page, and counts its own: "Page 1 of 3". Default: false. */
  restartPageNumbers: v.optional(v.boolean(), false),
  /** A group that fits on one page is not split over two. Default: false. */
  keepTogether: v.optional(v.boolean(), false),
  /** Lists each group in the PDF's bookmarks. A subreport's groups get none. Default: true. */
  bookmark: v.optional(v.boolean(), true),
  burst: v.optional(
    v.lazy((burst) => (typeof burst === "object" ? burstTargetSchema : v.boolean())),
    false,
  ),
});
