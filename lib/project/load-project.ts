// Loads a project's folder: its config, environment, fonts and translations. Reports are imported later, on demand.

import { existsSync, readFileSync } from "node:fs";
import { isAbsolute, join, relative, resolve } from "node:path";
import { memo } from "../cache/memo.ts";
import { themeSchema } from "../define/api/style-schema.ts";
import { Diagnostics } from "../define/diagnostics.ts";
import { parsePicture } from "../define/picture.ts";
import { type DeclaredSource, declareSource } from "../define/query/select-builder.ts";
import { DEFAULT_SOURCE } from "../define/report.ts";
import { defineSettings, type ProjectContext, type Settings } from "../define/settings.ts";
import { resolveTheme } from "../define/theme.ts";
import { ELEMENTS } from "../elements/elements.ts";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import { Fonts } from "../layout/type/fonts.ts";
import type { Config, SourceOptions } from "./config.ts";
import { readDotEnv } from "./dot-env.ts";
import { findFonts } from "./font-files.ts";
import { createSourceLocator } from "./locate.ts";
import { readMessages } from "./messages.ts";
import { createImporter, type ModuleError } from "./modules.ts";
import { createProjectProcess } from "./project-process.ts";
import { type ResolvedConfig, resolveConfig } from "./resolve-config.ts";
import { createTemplateFinder } from "./templates.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

/** A project's folder, read and checked. */
export interface LoadedProject extends ResolvedConfig {
  readonly directory: string;
  /** What a report has unless it says otherwise. */
  readonly defaults: Settings;
  readonly env: Environment;
  /** The portal's public address, without a closing slash. */
  readonly url: string | undefined;
  readonly sources: Readonly<Record<string, SourceOptions>>;
  readonly fonts: Fonts;
  readonly projectContext: ProjectContext;
  /** The modules, images and templates that have been asked for so far. */
  readonly filesRead: ReadonlySet<string>;
  importModule(path: string): Promise<unknown>;
}

const CONFIG_FILE = "greenbar.config.ts";

function createPictureReader(directory: string, filesRead: Set<string>): ProjectContext["readPicture"] {
  return memo((path: string) => {
    const file = resolve(directory, path);
    const inside = relative(directory, file);
    if (inside.startsWith("..") || isAbsolute(inside))
      throw new Error(`the image ${quote(path)} is outside the project.`);
    filesRead.add(file);
    if (!existsSync(file)) throw new Error(`there is no image ${quote(path)}. Paths start from the project's folder.`);
    return parsePicture(readFileSync(file));
  });
}

/** A config that is missing, or cannot be imported, counts as empty, so that the rest of the project is still checked. */
async function importConfig(
  path: string,
  importModule: LoadedProject["importModule"],
  diagnostics: Diagnostics,
): Promise<Config> {
  if (!existsSync(path)) return {};
  const exported = await importModule(path).catch((error: Error) => error);
  if (exported instanceof Error) {
    diagnostics.from({ file: CONFIG_FILE }).fault(exported.message, (exported as ModuleError).location);
    return {};
  }
  if (typeof exported === "object" && exported !== null) return exported;
  diagnostics.fault("its default export must be config({ … }).");
  return {};
}

async function declareSources(sources: LoadedProject["sources"], variables: Environment) {
  const declared = new Map<string, DeclaredSource>();
  for (const [name, { env, casing }] of Object.entries(sources))
    declared.set(name, await declareSource(variables[env], casing));
  return declared;
}

function parsePortalUrl(text: string): string {
  if (!/^https?:\/\/[^/?#]+\/?$/.test(text) || !URL.canParse(text))
    throw new Error("it must be an address without a path, such as https://reports.example.com.");
  return new URL(text).origin;
}

/** Variables that are already set win over those in `.env`. */
export async function loadProject(folder: string, env: Environment): Promise<LoadedProject> {
  const directory = resolve(folder);
  if (!existsSync(join(directory, "reports"))) {
    throw new GreenbarError(
      "invalid-project",
      msg(
        "project.no-reports-folder",
        "There is no reports folder in {directory}. Run greenbar init, or go to your project's folder.",
        { directory },
      ),
    );
  }
  const filesRead = new Set<string>();
  const locate = createSourceLocator(directory);
  const diagnostics = new Diagnostics("project", locate);
  const inConfig = diagnostics.at(CONFIG_FILE).from({ file: CONFIG_FILE });
  const dotEnv = readDotEnv(directory, diagnostics.at(".env"));
  const projectProcess = createProjectProcess(env, dotEnv.variables);
  const { importModule, findReportId } = createImporter(directory, locate, filesRead, projectProcess);
  const config = await importConfig(join(directory, CONFIG_FILE), importModule, diagnostics.at(CONFIG_FILE));
  const resolved = resolveConfig(config, inConfig);

  const fonts = new Fonts(findFonts(directory, diagnostics));
  const sources = { [DEFAULT_SOURCE]: { env: "DATABASE_URL" }, ...resolved.sources };
  const variables = { ...dotEnv.variables, ...env };
  const projectContext: ProjectContext = {
    shared: config,
    themes: resolved.themes,
    messages: readMessages(directory, diagnostics),
    families: fonts.families,
    sources: await declareSources(sources, variables),
    findReportId,
    locate,
    elements: ELEMENTS,
    findTemplate: createTemplateFinder(directory, locate, filesRead),
    readPicture: createPictureReader(directory, filesRead),
  };
  const defaults = defineSettings({}, projectContext, inConfig);
  for (const [name, theme] of Object.entries(resolved.themes)) {
    const at = inConfig.at(`themes > ${name}`);
    resolveTheme(at.parseOptions(themeSchema, theme), projectContext, at);
  }
  const url = diagnostics.at("GREENBAR_URL").option(variables.GREENBAR_URL?.trim() || undefined, parsePortalUrl);
  diagnostics.throwIfAny("invalid-project", "The project");
  return {
    ...resolved,
    directory,
    defaults,
    env: variables,
    url,
    sources,
    fonts,
    projectContext,
    importModule,
    filesRead,
  };
}
