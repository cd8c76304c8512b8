// Draws a page of each demo report, and of the tutorial's.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { openProject } from "../../dist/lib/index.js";
import { root } from "../steps.js";
import { NOW, savePicture } from "./pictures.js";

/** Three quarters of the size at which a page is rendered. Small print is still sharp, and the file a third smaller. */
const SCALE = 0.75;
/** The others lose nothing in 16 colours, which halves their size. */
const COLOURFUL = ["board-pack", "catalogue", "certificates", "management-summary", "profit-and-loss"];
const FINANCE = { roles: ["finance"] };

/** For the reports whose first page, as finance gets it, is not the one that shows what they teach. */
const OPTIONS = {
  "board-pack": { pages: [1, 2, 3] },
  "cash-book": { pages: [2] },
  "invoice-register": { params: { period: "2025-12-01" } },
  "my-customers": { user: { roles: ["sales"], attributes: { country: ["Denmark", "Poland"] } } },
  "price-list": { locale: "de", params: { currency: "CHF" } },
  "sales-ledger": { pages: [2], params: { period: "2025-11-01..2025-11-02" } },
};

/** The pages side by side, as wide together as two pages at most. */
async function drawPages(project, id, { pages = [1], ...options } = {}) {
  const images = [];
  for (const page of pages) {
    const { bytes } = await project.render(id, { format: "png", page, now: NOW, user: FINANCE, ...options });
    const { width } = await sharp(bytes).metadata();
    const scale = SCALE * Math.min(1, 2 / pages.length);
    images.push(
      await sharp(bytes)
        .resize(Math.round(width * scale), null, { kernel: "mitchell" })
        .toBuffer(),
    );
  }
  if (images.length === 1) return images[0];
  return sharp(images, { join: { across: images.length, shim: 2, background: "#c5cec8" } })
    .png()
    .toBuffer();
}

/** `folder` holds the project at the end of the tutorial, whose demo database is filled. */
export async function drawReports(folder) {
  const files = readdirSync(join(root, "reports")).filter((name) => !name.startsWith("_"));
  const project = await openProject({ directory: folder, env: {} });
  try {
    for (const id of files.map((name) => name.replace(".ts", "")))
      await savePicture(`gallery/${id}`, await drawPages(project, id, OPTIONS[id]), COLOURFUL.includes(id) ? 256 : 16);
    await savePicture("tutorial/pdf", await drawPages(project, "sales"), 16);
  } finally {
    await project.close();
  }
}
