// Finds the font files that a project's reports can use.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Diagnostics } from "../define/diagnostics.ts";
import { describeFace, type FaceFile } from "../layout/type/face.ts";
import { detectPackageManager } from "../paths/package-manager.ts";
import { PACKAGE_ROOT } from "../paths/package-root.ts";
import { listFolder, readTextFile } from "./files.ts";

const SCOPE = "@expo-google-fonts/";
const BUNDLED = ["inter", "ibm-plex-sans-arabic", "noto-sans-hebrew"].map((name) => SCOPE + name);

/** These packages name each file by its weight, so no font has to be opened to list them. */
function packageFiles(name: string, from: string): FaceFile[] {
  let folder: string;
  try {
    folder = dirname(createRequire(join(from, "package.json")).resolve(`${name}/package.json`));
  } catch (cause) {
    const manager = detectPackageManager(from).name;
    throw new Error(`it is in package.json, but not installed. Run ${manager} install.`, { cause });
  }
  const { family } = JSON.parse(readTextFile(join(folder, "metadata.json")) ?? "") as { family: string };
  return listFolder(folder)
    .filter((style) => /^[4-7]00/.test(style))
    .flatMap((style) =>
      listFolder(join(folder, style))
        .filter((file) => file.endsWith(".ttf"))
        .map((file) => ({
          family,
          weight: Number.parseInt(style, 10),
          italic: style.endsWith("Italic"),
          path: join(folder, style, file),
        })),
    );
}

function listOwnFonts(directory: string, diagnostics: Diagnostics): FaceFile[] {
  const folder = join(directory, "fonts");
  const describe = (name: string) => {
    if (!/\.[to]tf$/i.test(name)) throw new Error("only .ttf and .otf files can be set.");
    return describeFace(join(folder, name));
  };
  return listFolder(folder)
    .filter((name) => /\.(ttf|otf|ttc|woff2?)$/i.test(name))
    .flatMap((name) => diagnostics.at(`fonts/${name}`).attempt(() => describe(name)) ?? []);
}

function listInstalledFonts(directory: string, diagnostics: Diagnostics): FaceFile[] {
  const manifest = diagnostics
    .at("package.json")
    .attempt(() => JSON.parse(readTextFile(join(directory, "package.json")) ?? "{}"));
  return Object.keys(manifest?.dependencies ?? {})
    .filter((name) => name.startsWith(SCOPE) && !BUNDLED.includes(name))
    .sort()
    .flatMap((name) => diagnostics.at(name).attempt(() => packageFiles(name, directory)) ?? []);
}

/** The bundled fonts, the project's `fonts/` folder, and the font packages that the project depends on, in that order. */
export function findFonts(directory: string, diagnostics: Diagnostics): FaceFile[] {
  const files = [
    ...BUNDLED.flatMap((name) => packageFiles(name, PACKAGE_ROOT)),
    ...listOwnFonts(directory, diagnostics),
    ...listInstalledFonts(directory, diagnostics),
  ];
  // A project's own copy of a face takes the place of the bundled one.
  return [...new Map(files.map((file) => [`${file.family} ${file.weight} ${file.italic}`, file])).values()];
}
