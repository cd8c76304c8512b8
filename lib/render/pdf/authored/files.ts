// Decides which files an author's template can read.
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join, relative, sep } from "node:path";

/** What Typst has a use for. Anything else, such as code, keys and databases, stays out of reach. */
const READABLE = /\.(typ|png|jpe?g|gif|webp|svg|pdf|json|csv|ya?ml|toml|xml|txt|md|bib|csl)$/i;

const isPrivate = (name: string) => name.startsWith(".") || name === "node_modules";

/** A link counts only if it leads to a file that could be read by its own name. */
function isReadable(path: string, folder: string): boolean {
  if (!READABLE.test(path) || !existsSync(path)) return false;
  const target = realpathSync(path);
  const isInside = target.startsWith(folder + sep) && !relative(folder, target).split(sep).some(isPrivate);
  return isInside && READABLE.test(target) && statSync(target).isFile();
}

/** The readable files in and below a template's folder, by their paths from it. `folder` must be a real path. */
export function listTemplateFiles(folder: string, prefix = ""): string[] {
  if (!existsSync(join(folder, prefix))) return [];
  return readdirSync(join(folder, prefix), { withFileTypes: true })
    .filter(({ name }) => !isPrivate(name))
    .flatMap((entry) => {
      const name = prefix + entry.name;
      if (entry.isDirectory()) return listTemplateFiles(folder, `${name}/`);
      return isReadable(join(folder, name), folder) ? [name] : [];
    });
}
