// Reads the format and size of an image, or of a PDF, from its bytes.
import { createHash } from "node:crypto";
import { imageSize } from "image-size";
import { isPdf, type PageSize, readPageSizes } from "./pdf-pages.ts";

const MEDIA_TYPES: Record<string, string> = {
  png: "image/png",
  jpg: "image/jpeg",
  gif: "image/gif",
  webp: "image/webp",
  svg: "image/svg+xml",
};

export const POINTS_PER_PIXEL = 0.75;

export interface Picture {
  readonly bytes: Uint8Array;
  /** Names the content: a hash, and the format as its extension. */
  readonly fileName: string;
  readonly mediaType: string;
  /** Its own size in points, at 96 pixels to the inch. */
  readonly width: number;
  readonly height: number;
  /** Only a PDF has these, and its own size is the first one's. */
  readonly pdfPages?: readonly PageSize[];
}

const hashOf = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest("hex").slice(0, 24);

/** Browsers and Excel cannot draw a PDF, so it serves only as a page's background. */
export function requireImage(picture: Picture): Picture {
  if (!picture.pdfPages) return picture;
  throw new Error("a PDF can only be a page's background. An image is a PNG, JPEG, GIF, WebP or SVG.");
}

export function parsePicture(bytes: Uint8Array): Picture {
  if (isPdf(bytes)) {
    const pdfPages = readPageSizes(bytes);
    return { bytes, fileName: `${hashOf(bytes)}.pdf`, mediaType: "application/pdf", ...pdfPages[0], pdfPages };
  }
  const unreadable = "the image is not a readable PNG, JPEG, GIF, WebP or SVG.";
  let size: ReturnType<typeof imageSize>;
  try {
    size = imageSize(bytes);
  } catch (cause) {
    throw new Error(unreadable, { cause });
  }
  const mediaType = MEDIA_TYPES[size.type ?? ""];
  if (!mediaType || !(size.width > 0 && size.height > 0)) throw new Error(unreadable);
  // EXIF orientations from 5 up are those of a camera held on its side.
  const isSideways = (size.orientation ?? 1) >= 5;
  const width = isSideways ? size.height : size.width;
  const height = isSideways ? size.width : size.height;
  return {
    bytes,
    fileName: `${hashOf(bytes)}.${size.type}`,
    mediaType,
    width: width * POINTS_PER_PIXEL,
    height: height * POINTS_PER_PIXEL,
  };
}
