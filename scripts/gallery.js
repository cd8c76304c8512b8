// Makes every picture in docs/images anew: those of the gallery, the tutorial and the README.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { drawReports } from "./gallery/reports.js";
import { photographPortal } from "./gallery/screenshots.js";
import { root } from "./steps.js";

/** A folder in which this checkout counts as installed. */
function makeLinkedFolder() {
  const folder = mkdtempSync(join(tmpdir(), "greenbar-gallery-"));
  const packages = join(folder, "node_modules");
  mkdirSync(join(packages, ".bin"), { recursive: true });
  symlinkSync(root, join(packages, "greenbar"));
  symlinkSync(join(root, "bin/greenbar.js"), join(packages, ".bin/greenbar"));
  for (const name of ["drizzle-orm", "postgres"]) symlinkSync(join(root, "node_modules", name), join(packages, name));
  return folder;
}

const folder = makeLinkedFolder();
try {
  await photographPortal(folder);
  await drawReports(folder);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
