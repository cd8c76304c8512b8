// The `page` option: a report's paper size, orientation, margins and backgrounds.
import * as v from "valibot";
import { choice, optionsOf, parsedBy } from "../../schema/options.ts";
import { parse } from "../../schema/parse.ts";
import { type Length, parseLength, parseSides, type Sides } from "../length.ts";
import type { Paper } from "../paper.ts";
import { parseBackground } from "./background-schema.ts";

const SIZES = {
  a3: { width: "297mm", height: "420mm" },
  a4: { width: "210mm", height: "297mm" },
  a5: { width: "148mm", height: "210mm" },
  letter: { width: "8.5in", height: "11in" },
  legal: { width: "8.5in", height: "14in" },
};
const DEFAULT_MARGIN = 42;
/** The least width and height inside the margins, in points. */
const MIN_ROOM = 20;

type SizeName = keyof typeof SIZES;

const sizeNameSchema = choice(Object.keys(SIZES) as SizeName[], "page size");

export interface CustomSize {
  /** The paper's width, in points or as in `"100mm"`. */
  width: Length;
  /** The paper's height, in points or as in `"150mm"`. */
  height: Length;
}

function parseSize(size: SizeName | CustomSize): { width: number; height: number } {
  const { width, height } = typeof size === "object" ? size : SIZES[parse(sizeNameSchema, size)];
  return { width: parseLength(width), height: parseLength(height) };
}

function parseMargin(margin: Sides): Paper["margin"] {
  const {
    top = DEFAULT_MARGIN,
    bottom = DEFAULT_MARGIN,
    start = DEFAULT_MARGIN,
    end = DEFAULT_MARGIN,
  } = parseSides(margin);
  return { top, bottom, start, end };
}

export const pageSchema = optionsOf({
  /** The paper: a name, or a width and a height. Default: `a4`. */
  size: v.optional(parsedBy(parseSize), "a4"),
  /** Turns the paper. Default: as the size is given, which for named sizes is portrait. */
  orientation: v.optional(choice(["portrait", "landscape"], "orientation")),
  /** The space between the paper's edges and the bands. Default: 42 points, about 15 mm. */
  margin: v.optional(parsedBy(parseMargin), DEFAULT_MARGIN),
  /**
   * For printing on both sides: even pages swap the start and end margins, so `start` is the one at the binding.
   * Default: false.
   */
  mirrorMargins: v.optional(v.boolean(), false),
  /** Drawn under every page: a colour, or an image or a letterhead PDF in the project. Default: none. */
  background: v.optional(parsedBy(parseBackground), false),
  /** The background of the pages after page 1, or `false` to leave them plain. Default: `background`. */
  laterBackground: v.optional(parsedBy(parseBackground)),
});

export interface PageOptions extends v.InferInput<typeof pageSchema> {}

/** Throws if the margins leave no room. */
export function buildPaper(options: v.InferOutput<typeof pageSchema>): Paper {
  const { size, orientation, margin, mirrorMargins, background, laterBackground } = options;
  const isLandscape = size.width > size.height;
  const isTurned = orientation !== undefined && (orientation === "landscape") !== isLandscape;
  const width = isTurned ? size.height : size.width;
  const height = isTurned ? size.width : size.height;
  const innerWidth = width - margin.start - margin.end;
  const innerHeight = height - margin.top - margin.bottom;
  if (Math.min(innerWidth, innerHeight) < MIN_ROOM) throw new Error("the margins leave no room on the page.");
  return { width, height, margin, mirrorMargins, innerWidth, innerHeight, background, laterBackground };
}
