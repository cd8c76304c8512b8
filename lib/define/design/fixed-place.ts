// Checks an element's `at` option: its fixed place on the page.
import * as v from "valibot";
import { type EntriesFor, optionsOf } from "../../schema/options.ts";
import { parse } from "../../schema/parse.ts";
import type { PagePlace } from "../api/elements.ts";
import type { Paper } from "../paper.ts";
import type { FixedPlace } from "./model.ts";
import { LENGTH } from "./schema.ts";

const PLACE = optionsOf({
  x: LENGTH,
  y: LENGTH,
  width: v.optional(LENGTH),
  height: v.optional(LENGTH),
} satisfies EntriesFor<PagePlace>);

/** Named paper sizes are rounded, so a place that ends at the edge may seem to pass it by this much. */
const TOLERANCE = 0.1;

export function parseFixedPlace(written: PagePlace, paper: Paper): FixedPlace {
  const { x, y, width: statedWidth, height } = parse(PLACE, written);
  if (statedWidth === 0 || height === 0) throw new Error("its width and height must be more than 0.");
  const toMargin = paper.width - paper.margin.end - x;
  const width = statedWidth ?? (toMargin > 0 ? toMargin : paper.width - x);
  const isTooFarAcross = width <= 0 || x + width > paper.width + TOLERANCE;
  const isTooFarDown = y >= paper.height || y + (height ?? 0) > paper.height + TOLERANCE;
  if (isTooFarAcross || isTooFarDown)
    throw new Error(`it reaches off the page, which is ${paper.width.toFixed(1)}pt by ${paper.height.toFixed(1)}pt.`);
  return { x, y, width, height };
}
