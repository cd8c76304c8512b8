import { existsSync, readFileSync } from "node:fs";
import { isAbsolute, join, relative, resolve } from "node:path";
import { pictureOf } from "../define/picture.ts";
import { Place } from "../define/place.ts";
import { DEFAULT_SOURCE, defineSettings, SHARED_OPTIONS, type Surroundings } from "../define/report.ts";
import { GreenbarError, oneOf, onlyKeys, quote, wholeNumber } from "../errors.ts";
import { Fonts } from "../layout/type/fonts.ts";
import { memo } from "../memo.ts";
import type { Config, Limits, SourceOptions } from "./config.ts";
import { readDotEnv } from "./dot-env.ts";
import { findFonts } from "./font-files.ts";
import { locatorFor } from "./locate.ts";
import { readMessages } from "./messages.ts";
import { importerFor, type ModuleError } from "./modules.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

/** A project's folder, read and checked. */
export interface Setup {
  readonly directory: string;
  readonly name: string;
  readonly locale: string;
  readonly env: Environment;
  /** The portal's public address, without a closing slash. */
  readonly url: string | undefined;
  readonly sources: Readonly<Record<string, SourceOptions>>;
  readonly limits: Required<Limits>;
  readonly demo: Config["demo"];
  readonly demoUsers: NonNullable<Config["demoUsers"]>;
  readonly providers: NonNullable<Config["providers"]>;
  readonly embedOrigins: readonly string[];
  readonly auditDays: number;
  readonly transaction: Config["transaction"];
  readonly fonts: Fonts;
  readonly surroundings: Surroundings;
  importModule(path: string): Promise<unknown>;
}

const CONFIG_FILE = "greenbar.config.ts";
const DEFAULT_LIMITS: Required<Limits> = { querySeconds: 600, compileSeconds: 120, chartSeconds: 30 };

function pictureReader(directory: string): Surroundings["readPicture"] {
  return memo((path: string) => {
    const file = resolve(directory, path);
    const inside = relative(directory, file);
    if (inside.startsWith("..") || isAbsolute(inside))
      throw new Error(`the image ${quote(path)} is outside the project.`);
    if (!existsSync(file)) throw new Error(`there is no image ${quote(path)}. Paths start from the project's folder.`);
    return pictureOf(readFileSync(file));
  });
}

function checkConfig(config: Config, place: Place): void {
  place.attempt(() =>
    onlyKeys(config, [
      ...SHARED_OPTIONS,
      "name",
      "sources",
      "limits",
      "demo",
      "demoUsers",
      "providers",
      "embedOrigins",
      "auditDays",
      "transaction",
    ]),
  );
  for (const [name, source] of Object.entries(config.sources ?? {})) {
    place.at(`sources > ${name}`).attempt(() => {
      if (typeof source?.env !== "string")
        throw new Error('say which environment variable holds its URL: { env: "NAME" }.');
      onlyKeys(source, ["env", "casing"]);
      if (source.casing) oneOf(source.casing, ["snake_case", "camelCase"], "casing");
    });
  }
  place.option(config.auditDays, (days) => wholeNumber(days, 1, "auditDays"));
  place.at("embedOrigins").option(config.embedOrigins, (origins) => {
    const bad = origins.find((origin) => !/^https?:\/\/(\*\.)?[\w.-]+(:\d+)?$/.test(origin));
    if (bad !== undefined) throw new Error(`${quote(bad)} is not an origin, such as "https://app.example.com".`);
  });
  for (const [id, provider] of Object.entries(config.providers ?? {})) {
    place.at(`providers > ${id}`).attempt(() => {
      onlyKeys(provider, ["name", "issuer", "clientId", "secretEnv", "scope", "user"]);
      const missing = (["name", "issuer", "clientId", "secretEnv", "user"] as const).find((key) => !provider[key]);
      if (missing) throw new Error(`it needs ${missing}.`);
      if (!/^[a-z][\w-]*$/.test(id) || id === "credentials" || id === "demo")
        throw new Error("its id must be a word in lower case, other than credentials and demo.");
    });
  }
  for (const [name, limit] of Object.entries(config.limits ?? {})) {
    place.at("limits").attempt(() => {
      oneOf(name, Object.keys(DEFAULT_LIMITS), "limit");
      if (!(limit > 0 && limit <= 1e6)) throw new Error(`${name} must be a number above 0 and up to 1000000.`);
    });
  }
}

/** Variables that are already set win over those in `.env`. */
export async function readSetup(folder: string, env: Environment): Promise<Setup> {
  const directory = resolve(folder);
  if (!existsSync(join(directory, "reports"))) {
    throw new GreenbarError(
      "invalid-project",
      `There is no reports folder in ${directory}. Run greenbar init, or go to your project's folder.`,
    );
  }
  const locate = locatorFor(directory);
  const place = new Place("project", locate);
  const inConfig = place.at(CONFIG_FILE).from({ file: CONFIG_FILE });
  const { importModule, idOf } = importerFor(directory, locate);
  const dotEnv = readDotEnv(directory, place.at(".env"));
  let config: Config = {};
  if (existsSync(join(directory, CONFIG_FILE))) {
    const exported = await importModule(join(directory, CONFIG_FILE)).catch((error: Error) => error);
    if (exported instanceof Error) inConfig.fault(exported.message, (exported as ModuleError).location);
    else if (typeof exported !== "object" || exported === null)
      place.at(CONFIG_FILE).fault("its default export must be config({ … }).");
    else config = exported;
  }
  checkConfig(config, inConfig);

  const fonts = new Fonts(findFonts(directory, place));
  const sources = { [DEFAULT_SOURCE]: { env: "DATABASE_URL" }, ...config.sources };
  const surroundings: Surroundings = {
    shared: config,
    messages: readMessages(directory, place),
    families: fonts.families,
    sources: Object.keys(sources),
    idOf,
    locate,
    readPicture: pictureReader(directory),
  };
  const { conventions } = defineSettings({}, surroundings, inConfig);
  const variables = { ...dotEnv.variables, ...env };
  const url = place.at("GREENBAR_URL").option(variables.GREENBAR_URL?.trim() || undefined, (text) => {
    if (!/^https?:\/\/[^/?#]+\/?$/.test(text) || !URL.canParse(text))
      throw new Error("it must be an address without a path, such as https://reports.example.com.");
    return new URL(text).origin;
  });
  place.settle("invalid-project", "The project");
  return {
    directory,
    name: config.name ?? "Greenbar",
    locale: conventions.locale,
    env: variables,
    url,
    sources,
    limits: { ...DEFAULT_LIMITS, ...config.limits },
    demo: config.demo,
    demoUsers: config.demoUsers ?? {},
    providers: config.providers ?? {},
    embedOrigins: config.embedOrigins ?? [],
    auditDays: config.auditDays ?? 365,
    transaction: config.transaction,
    fonts,
    surroundings,
    importModule,
  };
}
