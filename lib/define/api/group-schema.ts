// The options of `.groupBy`. Those whose types depend on the report's fields are typed and described in builder.ts.

import type { SQLWrapper } from "drizzle-orm";
import * as v from "valibot";
import { callback, choice, optionsOf } from "../../schema/options.ts";
import { periodSchema } from "./period-schema.ts";

const burstTargetSchema = optionsOf({ to: v.optional(v.string()) });

export const groupSchema = optionsOf({
  by: v.optional(v.union([v.string(), callback<(row: object) => SQLWrapper>()])),
  period: v.optional(periodSchema),
  /** Default: `asc`. Null is last either way. */
  order: v.optional(choice(["asc", "desc"], "order"), "asc"),
  format: v.optional(v.unknown()),
  /** Each group starts a page. */
  newPage: v.optional(v.boolean(), false),
  /** Each group starts a page, and counts its own: "Page 1 of 3". */
  restartPageNumbers: v.optional(v.boolean(), false),
  /** A group that fits on one page is not split over two. */
  keepTogether: v.optional(v.boolean(), false),
  /** Lists each group in the PDF's bookmarks. Default: true. */
  bookmark: v.optional(v.boolean(), true),
  burst: v.optional(
    v.lazy((burst) => (typeof burst === "object" ? burstTargetSchema : v.boolean())),
    false,
  ),
});
