// The options of `.flow`, which sets a report's rows in several columns.
import * as v from "valibot";
import { callback, choice, optionsOf, wholeNumberFrom } from "../../schema/options.ts";
import { lengthSchema } from "../length.ts";
import type { ParamsContext, Shape } from "./shape.ts";

const DEFAULT_GAP = 14;

export const flowSchema = optionsOf({
  /** How many columns stand side by side on a page. */
  columns: wholeNumberFrom(1, "columns"),
  /** The space between the columns. Default: 14 points, about 5 mm. */
  gap: v.optional(lengthSchema, DEFAULT_GAP),
  /** `down`, the default, fills one column after another, as in a catalogue. `across` fills row by row, as for labels. */
  direction: v.optional(choice(["down", "across"], "direction"), "down"),
  skip: v.optional(
    v.lazy((skip) =>
      typeof skip === "function" ? callback<(context: { params: object }) => unknown>() : wholeNumberFrom(0, "skip"),
    ),
  ),
});

export type Flow = v.InferOutput<typeof flowSchema>;

export interface FlowOptions<S extends Shape> extends Omit<v.InferInput<typeof flowSchema>, "skip"> {
  /**
   * How many places stay empty before the first row, such as the labels of a sheet that are already used. Default: 0.
   */
  skip?: number | ((context: ParamsContext<S["params"]>) => number | undefined);
}
