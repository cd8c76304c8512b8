// The fixed files of a new project, such as package.json and the config, and the files of the demo.
import { readFileSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { humanize } from "../../define/humanize.ts";
import { PACKAGE_ROOT } from "../../paths/package-root.ts";
import { listFolder } from "../../project/files.ts";
import type { Files } from "./existing-files.ts";
import { DEV_PACKAGES, versionRange } from "./packages.ts";

/** These hold secrets, and belong in .gitignore. */
export const PRIVATE_PATHS: readonly string[] = [".env", ".greenbar"];

const json = (value: object) => `${JSON.stringify(value, null, 2)}\n`;
const withRanges = (names: readonly string[]) => Object.fromEntries(names.map((name) => [name, versionRange(name)]));

const COMPILER_OPTIONS = {
  target: "es2023",
  module: "preserve",
  moduleResolution: "bundler",
  types: ["node"],
  strict: true,
  allowImportingTsExtensions: true,
  skipLibCheck: true,
  noEmit: true,
};

/** What every project has. Greenbar is not among the dependencies, since a version alone would mean the npm registry. */
export function commonFiles(packages: readonly string[]): Files {
  return {
    "package.json": json({
      private: true,
      type: "module",
      scripts: { dev: "greenbar dev", start: "greenbar start", check: "greenbar check" },
      dependencies: withRanges(packages),
      devDependencies: withRanges(DEV_PACKAGES),
    }),
    "tsconfig.json": json({ compilerOptions: COMPILER_OPTIONS }),
    ".gitignore": ["node_modules", ...PRIVATE_PATHS, ""].join("\n"),
  };
}

/** Unquoted, a value ends at a #. There is no escape, so it takes a quotation mark that the value lacks. */
function quoteForDotEnv(value: string): string {
  if (!/[#\s]/.test(value)) return value;
  const mark = ["'", "`", '"'].find((each) => !value.includes(each)) ?? "";
  return `${mark}${value}${mark}`;
}

/** The settings of a project over a database. */
export function settingsFiles(url: string): Files {
  return {
    ".env": `DATABASE_URL=${quoteForDotEnv(url)}\n`,
    "greenbar.config.ts": `import { config } from "greenbar";

export default config({
  name: ${JSON.stringify(humanize(basename(resolve("."))) || "Reports")},
  locale: "en",
  timeZone: "UTC",
  currency: "USD",
});
`,
  };
}

function listPackageFiles(path: string): string[] {
  if (!statSync(join(PACKAGE_ROOT, path)).isDirectory()) return [path];
  return listFolder(join(PACKAGE_ROOT, path)).flatMap((name) => listPackageFiles(`${path}/${name}`));
}

/** The package is itself a project, and that is the demo. */
export function demoFiles(): Files {
  const paths = ["greenbar.config.ts", "assets", "demo", "messages", "reports"].flatMap(listPackageFiles);
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(PACKAGE_ROOT, path))]));
}
