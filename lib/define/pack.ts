// Makes a Report of a pack's draft. The report is its cover, and holds its parts, which are reports in their own right.
import { isGreenbarError } from "../errors/greenbar-error.ts";
import { quote, suggest } from "../errors/hints.ts";
import { type Draft, getDraft } from "./api/builder.ts";
import { getPackDraft, type PackDraft } from "./api/pack.ts";
import { packOptionsSchema, pickCoverOptions } from "./api/pack-schema.ts";
import type { CacheSettings } from "./api/report-schema.ts";
import { type Appearance, applyAppearance, defineWithAppearance, hasFixedPaper } from "./appearance.ts";
import { checkReport } from "./check.ts";
import { Diagnostics } from "./diagnostics.ts";
import { draftCover } from "./pack-cover.ts";
import { usualValues } from "./params/sample-values.ts";
import { CODE_SOURCE } from "./query/rows.ts";
import type { Report } from "./report.ts";
import { defineSettings, type ProjectContext } from "./settings.ts";

type Values = Readonly<Record<string, unknown>>;

export interface PackPart {
  readonly report: Report;
  /** What the part is given for its parameters, from the values of the pack's. */
  params(values: Values): Values;
}

export interface Pack {
  readonly cover: boolean;
  readonly contents: boolean;
  readonly parts: readonly PackPart[];
}

declare module "./report.ts" {
  interface Report {
    /** Set if it is a pack. */
    readonly pack?: Pack;
  }
}

/** The faults of a report that does not load become the pack's. */
function adoptFaults(define: () => Report, diagnostics: Diagnostics): Report | undefined {
  try {
    return define();
  } catch (error) {
    if (!isGreenbarError(error) || error.code !== "invalid-definition") throw error;
    for (const { place, message, location } of error.problems) diagnostics.renamed(place).fault(message, location);
    return undefined;
  }
}

/** A part that is made for one paper keeps it, whatever is chosen for the rest. */
function definePartReport(id: string, draft: Draft, projectContext: ProjectContext, chosen?: Appearance): Report {
  const report = checkReport(id, draft, projectContext);
  if (!chosen) return report;
  return defineWithAppearance(report, draft, hasFixedPaper(report, draft.options) ? { theme: chosen.theme } : chosen);
}

function toParamsFunction(given: unknown): PackPart["params"] {
  return (params) => {
    const values = typeof given === "function" ? given({ params }) : (given ?? {});
    const isRecord = typeof values === "object" && values !== null && !Array.isArray(values);
    if (isRecord && !(values instanceof Promise)) return values;
    throw new Error("give its parameters as an object, or as a function that returns one.");
  };
}

function checkPartParams({ report, params }: PackPart, cover: Report, diagnostics: Diagnostics): void {
  const usual = usualValues(cover.parameters, { ...cover.conventions, now: new Date() });
  const given = diagnostics.attempt(() => Object.keys(params(usual)));
  if (!given) return;
  const names = report.parameters.map(({ name }) => name);
  for (const name of given.filter((each) => !names.includes(each)))
    diagnostics.fault(`${quote(name)} is no parameter of ${quote(report.id)}.${suggest(name, names)}`);
  for (const { name, optional, defaults } of report.parameters) {
    if (!optional && defaults.length === 0 && !given.includes(name))
      diagnostics.fault(`the parameter ${quote(name)} of ${quote(report.id)} has no default, so give it a value.`);
  }
}

function checkAccess(cover: Report, reports: readonly Report[], diagnostics: Diagnostics): void {
  for (const { id } of reports.filter((report) => cover.public && !report.public))
    diagnostics.fault(`a public pack cannot hold ${quote(id)}, which is not public.`);
  if (!reports.some(({ scoped }) => scoped)) return;
  for (const { name, options, scope } of cover.parameters) {
    if (typeof options === "function" && !scope)
      diagnostics
        .at(`params > ${quote(name)} > options`)
        .fault("a part is scoped, so this query needs a scope too. If all may see all of it, say so with () => true.");
  }
}

/** Only PostgreSQL can change its time zone within the one transaction that a source's parts share. */
function checkTimeZones(reports: readonly Report[], { sources }: ProjectContext, diagnostics: Diagnostics): void {
  for (const { id, source, conventions } of reports) {
    if (source === CODE_SOURCE || sources.get(source)?.dialect === "postgres") continue;
    if (conventions.timeZone !== reports[0]?.conventions.timeZone)
      diagnostics.fault(`${quote(id)} does not read PostgreSQL, so it needs the time zone of the first part.`);
  }
}

/** A pack's run is used again no longer than any of its parts' would be, and is invalidated with each of them. */
function combineCaches(cover: Report, reports: readonly Report[]): CacheSettings | undefined {
  const all = [cover, ...reports];
  const seconds = Math.min(...all.map(({ cache }) => cache?.seconds ?? 0));
  const tags = all.flatMap(({ id, cache }) => [`report:${id}`, ...(cache?.tags ?? [])]);
  return seconds > 0 ? { seconds, tags: [...new Set(tags)] } : undefined;
}

/** A pack is hidden from those who may open none of its parts. */
function combineRoles(reports: readonly Report[]): string[] | undefined {
  if (reports.some(({ roles }) => !roles)) return undefined;
  return [...new Set(reports.flatMap(({ roles = [] }) => roles))];
}

/** Throws with every fault that the pack and its parts have. `chosen` is what a run asks for. */
export function checkPack(id: string, draft: PackDraft, projectContext: ProjectContext, chosen?: Appearance): Report {
  const root = new Diagnostics(id, projectContext.locate);
  const diagnostics = root.from(draft.origin);
  const { cover: hasCover, contents } = diagnostics.parseOptions(packOptionsSchema, draft.options);
  const written = pickCoverOptions(draft.options);
  const options = chosen ? applyAppearance(written, chosen, projectContext) : written;
  const coverDraft = draftCover(options, draft, defineSettings(options, projectContext, diagnostics));
  const cover = adoptFaults(() => checkReport(id, coverDraft, projectContext), diagnostics);

  const parts = draft.parts.flatMap(({ report: added, params, origin }, index): PackPart[] => {
    const at = root.at(`part ${index + 1}`).from(origin);
    const partDraft = getDraft(added);
    if (!partDraft) {
      at.fault(getPackDraft(added) ? "a pack cannot hold a pack." : "add needs a report. Import it from its file.");
      return [];
    }
    const partId = projectContext.findReportId(partDraft) ?? `${id}-${index + 1}`;
    const report = adoptFaults(() => definePartReport(partId, partDraft, projectContext, chosen), at);
    if (!report) return [];
    const part = { report, params: toParamsFunction(params) };
    if (cover) checkPartParams(part, cover, at);
    return [part];
  });
  const reports = parts.map(({ report }) => report);
  if (draft.parts.length === 0) diagnostics.fault("a pack needs at least one .add.");
  if (cover) checkAccess(cover, reports, diagnostics);
  checkTimeZones(reports, projectContext, diagnostics);
  root.throwIfAny("invalid-definition", `The pack "${id}"`);

  const checked = cover as Report;
  return Object.freeze({
    ...checked,
    roles: checked.roles ?? combineRoles(reports),
    cache: combineCaches(checked, reports),
    pack: { cover: hasCover, contents: contents ?? reports.some((report) => report.contents), parts },
  });
}
