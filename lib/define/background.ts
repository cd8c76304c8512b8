// What is drawn under a page: a colour, an image or a page of a PDF. Reads the file that a background names.
import { quote } from "../errors/hints.ts";
import type { Background } from "./api/background-schema.ts";
import type { Diagnostics } from "./diagnostics.ts";
import type { Picture } from "./picture.ts";

export interface Backgrounds {
  /** For each page whose number is 1. */
  readonly background: Background;
  /** For the others. Undefined if they have the same. */
  readonly laterBackground: Background | undefined;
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
