// What is drawn under a page: a colour, an image or a page of a PDF. Reads the option, and then the file that it names.
import * as v from "valibot";
import { quote } from "../errors/hints.ts";
import { choice, optionsOf, parsedBy, wholeNumberFrom } from "../schema/options.ts";
import { parse } from "../schema/parse.ts";
import { parseColor } from "../value/color.ts";
import type { Diagnostics } from "./diagnostics.ts";
import type { Picture } from "./picture.ts";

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

export interface Backgrounds {
  /** For each page whose number is 1. */
  readonly background: Background;
  /** For the others. Undefined if they have the same. */
  readonly laterBackground: Background | undefined;
}

const FILE_EXTENSION = /\.[a-z]\w*$/i;

export function parseBackground(option: BackgroundOption): Background {
  if (option === false) return {};
  if (typeof option === "string") return FILE_EXTENSION.test(option) ? { file: option } : { color: parseColor(option) };
  const background = parse(backgroundSchema, option);
  if (background.file === undefined && (background.page || background.fit))
    throw new Error("`page` and `fit` need a `file`.");
  return background;
}

/** A background with its file read. A PDF's picture has the size of the chosen page. */
export interface LoadedBackground extends Background {
  readonly picture?: Picture;
}

interface PictureReader {
  readPicture(path: string): Picture;
}

function readFile(file: string, page: number | undefined, project: PictureReader): Picture {
  const picture = project.readPicture(file);
  if (page === undefined) return picture;
  if (!picture.pdfPages) throw new Error(`${quote(file)} is not a PDF, so it takes no \`page\`.`);
  const size = picture.pdfPages[page - 1];
  if (!size) throw new Error(`${quote(file)} has no page ${page}: it has ${picture.pdfPages.length}.`);
  return { ...picture, ...size };
}

/** Reads the files. `diagnostics` is the place of the `page` option. */
export function loadBackgrounds(
  backgrounds: Backgrounds,
  project: PictureReader,
  diagnostics: Diagnostics,
): { first: LoadedBackground; later: LoadedBackground } {
  const load = (background: Background, key: keyof Backgrounds): LoadedBackground => ({
    ...background,
    picture: diagnostics.at(key).option(background.file, (file) => readFile(file, background.page, project)),
  });
  const first = load(backgrounds.background, "background");
  const later = backgrounds.laterBackground ? load(backgrounds.laterBackground, "laterBackground") : first;
  return { first, later };
}
