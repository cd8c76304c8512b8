// Checks the builder's `.typst`: an author's own Typst file, which makes the report's pages.
import * as v from "valibot";
import { quote } from "../errors/hints.ts";
import { optionsOf, unchecked } from "../schema/options.ts";
import type { BuilderCalls } from "./builder-calls.ts";
import type { Diagnostics } from "./diagnostics.ts";
import type { Origin } from "./origin.ts";
import type { ProjectContext } from "./settings.ts";

export interface TemplateFile {
  /** The folder that it is in, on disk. To Typst that is the root. */
  readonly folder: string;
  /** The same folder as messages name it, from the project's: `reports`. */
  readonly folderName: string;
  readonly fileName: string;
}

export interface Template extends TemplateFile {
  /** As written, by the name of a field, a variable or a parameter. */
  readonly formats: Readonly<Record<string, unknown>>;
}

declare module "./settings.ts" {
  interface ProjectContext {
    /** Finds a template from the module in which its path is written. Throws if there is none. */
    findTemplate(path: string, origin: Origin | undefined): TemplateFile;
  }
}

const templateOptionsSchema = optionsOf({ formats: v.optional(unchecked<Record<string, unknown>>()) });

export function defineTemplate(
  calls: BuilderCalls,
  projectContext: ProjectContext,
  isSubreport: boolean,
  diagnostics: Diagnostics,
): Template | undefined {
  if (!calls.has("typst")) return undefined;
  const origin = calls.origin("typst");
  const at = diagnostics.at("typst").from(origin);
  const path = calls.single("typst");
  const [, options = {}] = calls.all<[unknown, unknown?]>("typst")[0] ?? [];
  const { formats = {} } = at.parseOptions(templateOptionsSchema, options);
  if (isSubreport) at.fault("a subreport has no pages of its own, so it cannot have a template.");
  if (calls.has("flow")) at.fault("a template sets its own columns, so it cannot go with .flow.");
  const file = at.attempt(() => {
    if (typeof path !== "string" || !path.endsWith(".typ"))
      throw new Error(`it takes the path of a .typ file, not ${quote(path)}.`);
    return projectContext.findTemplate(path, origin);
  });
  return file && { ...file, formats };
}
