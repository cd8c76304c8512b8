// The settings that a report takes from its project unless it has its own: locale, calendar, theme, page, formats and limits.
import { quote, suggest } from "../errors/hints.ts";
import type { Conventions } from "../format/locale.ts";
import type { Messages } from "../format/message.ts";
import { type FormatOptions, formatFaults, resolveFormat } from "../format/spec.ts";
import { parse } from "../schema/parse.ts";
import type { Draft, OnError } from "./api/builder.ts";
import { WEEKDAYS } from "./api/calendar-schema.ts";
import type { ElementRegistry } from "./api/elements.ts";
import { buildPaper, pageSchema } from "./api/page-schema.ts";
import { type CacheSettings, type SharedOptions, sharedOptionsSchema } from "./api/report-schema.ts";
import type { Theme } from "./api/style-schema.ts";
import { loadBackgrounds } from "./background.ts";
import type { Diagnostics } from "./diagnostics.ts";
import type { Limits } from "./limits.ts";
import type { Locate } from "./origin.ts";
import type { Paper } from "./paper.ts";
import type { Picture } from "./picture.ts";
import type { DeclaredSource } from "./query/select-builder.ts";
import { type ResolvedTheme, resolveTheme } from "./theme.ts";

/** What a project offers its reports. */
export interface ProjectContext {
  readonly shared: SharedOptions;
  readonly themes: Readonly<Record<string, Theme>>;
  readonly messages: Messages;
  readonly families: readonly string[];
  readonly sources: ReadonlyMap<string, DeclaredSource>;
  readonly locate: Locate;
  readonly elements: ElementRegistry;
  readPicture(path: string): Picture;
  /** The id of the report that a module made; undefined if it is none of the project's. */
  findReportId(draft: Draft): string | undefined;
}

export interface Settings {
  readonly conventions: Conventions;
  readonly theme: ResolvedTheme;
  readonly paper: Paper;
  readonly formats: Readonly<Record<string, FormatOptions>>;
  readonly onError: OnError;
  readonly cache: CacheSettings | undefined;
  readonly limits: Limits;
}

const DEFAULT_PAPER = buildPaper(parse(pageSchema, {}));

function lookUpTheme(theme: SharedOptions["theme"], { themes }: ProjectContext, diagnostics: Diagnostics): Theme {
  if (typeof theme !== "string") return theme ?? {};
  if (Object.hasOwn(themes, theme)) return themes[theme] as Theme;
  diagnostics.fault(`${quote(theme)} is none of the project's themes.${suggest(theme, Object.keys(themes))}`);
  return {};
}

/** Options that are objects are merged key by key, apart from `cache` and `fiscalYear`, which are replaced whole. */
function mergeOptions(
  own: SharedOptions,
  projectContext: ProjectContext,
  diagnostics: Diagnostics,
): Record<keyof SharedOptions, unknown> & SharedOptions {
  const { shared } = projectContext;
  const findTheme = ({ theme }: SharedOptions) => lookUpTheme(theme, projectContext, diagnostics.at("theme"));
  return {
    locale: own.locale ?? shared.locale,
    timeZone: own.timeZone ?? shared.timeZone,
    currency: own.currency ?? shared.currency,
    fiscalYear: own.fiscalYear ?? shared.fiscalYear,
    weekStart: own.weekStart ?? shared.weekStart,
    theme: { ...findTheme(shared), ...findTheme(own) },
    page: { ...shared.page, ...own.page },
    formats: { ...shared.formats, ...own.formats },
    onError: own.onError ?? shared.onError,
    cache: own.cache ?? shared.cache,
    limits: { ...shared.limits, ...own.limits },
  };
}

/** A format with a fault keeps its name, so that the elements that use it do not report it as missing too. */
function defineFormats(written: SharedOptions["formats"], diagnostics: Diagnostics): Settings["formats"] {
  const formats: Record<string, FormatOptions> = {};
  for (const [name, format] of Object.entries(written ?? {})) {
    const at = diagnostics.at(name);
    const options = at.attempt(() => resolveFormat(format, {})) ?? {};
    const faults = formatFaults(options);
    for (const fault of faults) at.fault(fault);
    formats[name] = faults.length > 0 ? {} : options;
  }
  return formats;
}

/** The project's shared options, with a report's own laid over them. */
export function defineSettings(own: SharedOptions, projectContext: ProjectContext, diagnostics: Diagnostics): Settings {
  const merged = mergeOptions(own, projectContext, diagnostics);
  const formats = defineFormats(merged.formats, diagnostics.at("formats"));
  const options = diagnostics.parseOptions(sharedOptionsSchema, merged);
  const { locale, timeZone, currency, fiscalYear } = options;
  const weekStart = options.weekStart && WEEKDAYS.indexOf(options.weekStart) + 1;
  const paper = diagnostics.at("page").attempt(() => buildPaper(options.page)) ?? DEFAULT_PAPER;
  // Reading the files now makes a missing one a fault of the definition, with its place.
  loadBackgrounds(paper, projectContext, diagnostics.at("page"));
  return {
    conventions: { locale, timeZone, currency, fiscalYear, weekStart },
    theme: resolveTheme(options.theme, projectContext, diagnostics.at("theme")),
    paper,
    formats,
    onError: options.onError,
    cache: options.cache || undefined,
    limits: options.limits,
  };
}
