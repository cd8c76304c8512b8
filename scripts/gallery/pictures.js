// Frames the manual's pictures, and saves them small.
import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import sharp from "sharp";
import { root } from "../steps.js";

/** The clock of every picture: the first Monday after the demo's data ends. */
export const NOW = new Date("2026-01-05T08:30Z");

const OUTLINE = { top: 1, right: 1, bottom: 1, left: 1, background: "#c5cec8" };

/** Saves an image as `docs/images/NAME.png`, with an outline that sets it off from a white page. */
export async function savePicture(name, image, colours) {
  const path = join(root, "docs/images", `${name}.png`);
  mkdirSync(dirname(path), { recursive: true });
  const framed = sharp(image).removeAlpha().extend(OUTLINE);
  await framed.png({ palette: true, colours, dither: 0, effort: 10, compressionLevel: 9 }).toFile(path);
  console.log(`docs/images/${name}.png`);
}
