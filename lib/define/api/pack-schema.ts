// The options of `pack({ … })`.
import * as v from "valibot";
import { allowKeysOf, optionsOf } from "../../schema/options.ts";
import type { ReportOptions } from "./builder.ts";
import { reportOptionsSchema } from "./report-schema.ts";

/** A report's options that mean nothing for a pack, since each part has its own. */
const PART_ONLY = ["watermark", "pdf", "onError"] as const;

const packEntries = {
  /** Begins with a page that has the logo, the title, the description and the parameters. Default: false. */
  cover: v.optional(v.boolean(), false),
  /** Lists the parts with their pages. Default: only if a part has a table of contents of its own. */
  contents: v.optional(v.boolean()),
};

const sharedEntries = Object.entries(reportOptionsSchema.entries).filter(
  ([name]) => !PART_ONLY.some((other) => other === name),
);

export const packOptionsSchema = optionsOf({
  // These are checked when the cover is defined with them.
  ...allowKeysOf(v.object(Object.fromEntries(sharedEntries))),
  ...packEntries,
});

/** What `pack()` takes. `page` and `theme` are those of the cover and the contents; each part keeps its own. */
export interface PackOptions
  extends Omit<ReportOptions, (typeof PART_ONLY)[number]>,
    v.InferInput<v.ObjectSchema<typeof packEntries, undefined>> {}

/** The options that a report takes too. An unknown one is left out, since it has been reported already. */
export function pickCoverOptions(options: PackOptions | undefined): ReportOptions {
  const given = Object.entries(options ?? {}).filter(([name]) => sharedEntries.some(([known]) => known === name));
  return Object.fromEntries(given) as unknown as ReportOptions;
}
