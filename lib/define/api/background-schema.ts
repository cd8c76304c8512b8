// A page's `background` and `laterBackground` options.
import * as v from "valibot";
import { choice, optionsOf, parsedBy, wholeNumberFrom } from "../../schema/options.ts";
import { parse } from "../../schema/parse.ts";
import { parseColor } from "../../value/color.ts";

const backgroundSchema = optionsOf(
  {
    /** Fills the page, under the file if there is one. */
    color: v.optional(parsedBy<string, string>(parseColor)),
    /** An image or a PDF in the project. */
    file: v.optional(v.string()),
    /** Which page of a PDF. Default: 1. */
    page: v.optional(wholeNumberFrom(1, "The page")),
    /** `fit` shows the file whole, `fill` crops it, `stretch` distorts it, `none` keeps its own size. Default: `fit`. */
    fit: v.optional(choice(["fit", "fill", "stretch", "none"], "fit")),
  },
  "background option",
);

/** A colour, the path of an image or a PDF in the project, both with options, or `false` for none. */
export type BackgroundOption = string | false | v.InferInput<typeof backgroundSchema>;

export type Background = Readonly<v.InferOutput<typeof backgroundSchema>>;

const FILE_EXTENSION = /\.[a-z]\w*$/i;

export function parseBackground(option: BackgroundOption): Background {
  if (option === false) return {};
  if (typeof option === "string") return FILE_EXTENSION.test(option) ? { file: option } : { color: parseColor(option) };
  const background = parse(backgroundSchema, option);
  if (background.file === undefined && (background.page || background.fit))
    throw new Error("`page` and `fit` need a `file`.");
  return background;
}
