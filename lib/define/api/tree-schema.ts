// The options of `.tree`. Those that name fields are typed and described in builder.ts.
import * as v from "valibot";
import { optionsOf, required } from "../../schema/options.ts";

const idSchema = v.union([v.string(), v.number()]);

const lineSchema = optionsOf({
  /** The text of the line, which stands in the indented field. */
  label: required<string>((label) => typeof label === "string", "a line needs a label."),
  /** The ids of the branches whose sums and counts it adds. */
  add: v.optional(v.pipe(v.array(idSchema), v.readonly()), []),
  /** The ids of the branches whose sums and counts it subtracts. */
  subtract: v.optional(v.pipe(v.array(idSchema), v.readonly()), []),
  /** The id of the branch that it follows. Default: the last of its own. */
  after: v.optional(idSchema),
});

export type ComputedLine = v.InferOutput<typeof lineSchema>;

function fieldName(option: string): v.GenericSchema<string> {
  return required((name) => typeof name === "string", `a tree needs ${option}, the name of a field.`);
}

export const treeSchema = optionsOf({
  id: fieldName("id"),
  parent: fieldName("parent"),
  indent: v.optional(v.string()),
  /** Lines that are computed from branches and stand between them, such as a gross margin. */
  lines: v.optional(v.array(lineSchema), []),
});

export type TreeSpec = v.InferOutput<typeof treeSchema>;
