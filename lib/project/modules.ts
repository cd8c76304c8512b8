import { sep } from "node:path";
import { createJiti } from "jiti";
import { messageOf } from "../errors.ts";

/** Imports a project's TypeScript as it is, and returns a module's default export. */
export function importerFor(directory: string): (path: string) => Promise<unknown> {
  const jiti = createJiti(directory + sep, { interopDefault: false, jsx: false });
  return async (path) => {
    try {
      return ((await jiti.import(path)) as { default?: unknown }).default;
    } catch (cause) {
      // Readers may see this, so it names files by their place in the project.
      const message = messageOf(cause)
        .split("\nRequire stack:")[0]
        ?.replaceAll(directory + sep, "")
        .replace(/\s+/g, " ")
        .trim();
      throw new Error(message, { cause });
    }
  };
}
