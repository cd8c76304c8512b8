// Builds a report's page from its URL: checks the parameters, runs the report, and lays out the view that was asked for.

import { isGranted } from "../../access/caller.ts";
import { UserData } from "../../access/user-data.ts";
import type { Progress, ProgressMonitor } from "../../concurrency/progress.ts";
import type { Report } from "../../define/report.ts";
import type { PreparedRequest } from "../../engine/prepare-request.ts";
import type { RunHandle } from "../../engine/run-service.ts";
import { checkView } from "../../engine/view/view.ts";
import { GreenbarError, invalidOptionError } from "../../errors/greenbar-error.ts";
import { quote } from "../../errors/hints.ts";
import { type Message, msg } from "../../errors/message.ts";
import { createLayoutContext, type LayoutContext } from "../../layout/context.ts";
import { describeParameters } from "../../layout/parameters.ts";
import { copyRunKeys } from "../../paths/appearance-keys.ts";
import { copyKeptKeys, reportPath, withChanges } from "../../paths/report-path.ts";
import { isSummary, readView, withView } from "../../paths/view-keys.ts";
import { buildForm, buildParameterQuery, type FormField } from "../forms/form.ts";
import { toFailure } from "../http/problem.ts";
import { parseCount, parseOptions } from "../http/query.ts";
import { admitRequest, admitRun } from "../limits/admit.ts";
import type { RequestContext } from "../request-context.ts";
import type { PortalServices } from "../services.ts";
import { buildDataScreen } from "../views/data.ts";
import { buildPrintScreen } from "../views/print.ts";
import { buildSheetScreen } from "../views/sheet.tsx";
import { buildSummaryScreen } from "../views/summary.ts";
import { listDownloads } from "./download-menu.ts";
import type { ReportPage, RunResult } from "./page-data.ts";

interface PageRequest {
  readonly id: string;
  readonly query: URLSearchParams;
  readonly signal: AbortSignal;
}

const VIEWS = { report: buildSheetScreen, data: buildDataScreen, summary: buildSummaryScreen, print: buildPrintScreen };

type View = keyof typeof VIEWS;

/** A pack and a template's report are shown as their pages. A pack has no records of its own. */
function listViews({ pack, template }: Report): View[] {
  if (pack) return ["print"];
  return template ? ["print", "data", "summary"] : ["report", "data", "summary", "print"];
}

/** An address that holds a reader's view opens the tab that shows it, so a saved or a scheduled one needs no `_view`. */
function chooseTab(query: URLSearchParams): string {
  const asked = query.get("_view") ?? "report";
  const view = readView(query);
  if (!view || !Object.hasOwn(VIEWS, asked)) return asked;
  return isSummary(view) || asked === "summary" ? "summary" : "data";
}

function parseView(query: URLSearchParams, views: readonly View[]): View {
  const view = chooseTab(query);
  if (view === "report") return views[0] as View;
  if (views.includes(view as View)) return view as View;
  if (Object.hasOwn(VIEWS, view))
    throw invalidOptionError(msg("request.no-such-view", "This report has no view {view}.", { view: quote(view) }));
  throw invalidOptionError(
    msg("request.invalid-view", '_view is "report", "data", "summary" or "print", not {view}.', { view: quote(view) }),
  );
}

/** In an embed, a link to another report stays in the frame, and leads only where the token allows. */
function createLinkBuilder(context: RequestContext, pageQuery: URLSearchParams): LayoutContext["reportAddress"] {
  if (context.channel !== "embed") return reportPath;
  return (id, query) => {
    if (!isGranted(context.requireCaller(), id)) return undefined;
    return reportPath(id, copyKeptKeys(query, pageQuery, ["_token", "_theme"]), "embed");
  };
}

async function preparePage(
  { engine }: PortalServices,
  context: RequestContext,
  { id, query, signal }: PageRequest,
): Promise<PreparedRequest> {
  const options = context.withPreferences(parseOptions(query, context.channel));
  const { page: _, params, locale, timeZone, paper, orientation, theme, view, ...downloadOptions } = options;
  const prepared = await engine.prepare(id, context.requireCallerWithKey(), {
    params,
    locale,
    timeZone,
    paper,
    orientation,
    theme,
    signal,
    form: true,
    continues: query.has("_run") ? "run" : undefined,
  });
  // The tabs check a view themselves, so that they can show what is wrong with it beside their controls.
  if (view && prepared.report.pack) checkView(view, prepared.report);
  const [name] = Object.keys(downloadOptions);
  if (name) throw invalidOptionError(msg("request.download-only", "_{name} applies to downloads only.", { name }));
  return prepared;
}

/** A problem with a parameter that has no field, such as a locked one, cannot be shown or mended in the form. */
function checkProblemsHaveFields({ parameters }: PreparedRequest, form: readonly FormField<Message>[]): void {
  const problems = parameters.problems.filter(({ place }) => !form.some(({ name }) => name === place));
  if (problems.length === 0) return;
  const message = msg("parameter.unusable-in-address", "A parameter of this address cannot be used.");
  throw new GreenbarError("invalid-parameter", message, { problems });
}

async function addToRecentRuns({ store }: PortalServices, { account }: RequestContext, prepared: PreparedRequest) {
  if (!account) return;
  await new UserData(store, account.id).recordRun(prepared.report.id, String(buildParameterQuery(prepared)));
}

/** The API ignores a user's preferences, so a link to a file spells out the locale and zone that the screen has. */
function buildFileQuery(runQuery: URLSearchParams, { conventions, report }: PreparedRequest): URLSearchParams {
  const { locale, timeZone } = conventions;
  return withChanges(runQuery, {
    _theme: undefined,
    _locale: locale === report.conventions.locale ? undefined : locale,
    _tz: timeZone === report.conventions.timeZone ? undefined : timeZone,
  });
}

async function buildResult(
  services: PortalServices,
  context: RequestContext,
  held: RunHandle,
  query: URLSearchParams,
  progressMonitor: ProgressMonitor,
): Promise<RunResult> {
  const { run, prepared, trace } = held;
  const { outputs, catalogue, project } = services.engine;
  const { fonts, renderers, themes } = project;
  const { hasFixedPaper } = await catalogue.definition(prepared.report.id, context.requireCaller());
  const page = parseCount(query, "_page");
  const views = listViews(prepared.report);
  const view = parseView(query, views);
  const reportAddress = createLinkBuilder(context, query);
  const layout = createLayoutContext(run, fonts, { ...progressMonitor, reportAddress });
  const pageLabel = `page ${page ?? 1}`;
  // Links to the other tabs leave the reader's view behind.
  const runQuery = withChanges(withView(copyRunKeys(buildParameterQuery(prepared), query)), { _run: held.id });
  const [screen] = await Promise.all([
    trace.during("layout", async () => VIEWS[view]({ held, outputs, layout, query, runQuery, page })),
    context.recordRun("view", view === "report" ? pageLabel : `${view} ${pageLabel}`, run),
    query.has("_run") ? undefined : addToRecentRuns(services, context, prepared),
  ]);
  const fileQuery = buildFileQuery(withView(runQuery, "view" in screen ? screen.view : undefined), prepared);
  const canBurst = !readView(fileQuery);
  const offered = listDownloads(prepared, renderers).filter((each) => canBurst || !each.query.includes("_burst"));
  const downloads = offered.map((download) => ({
    ...download,
    query: [fileQuery, download.query].filter(Boolean).join("&"),
  }));
  return {
    screen,
    views,
    appearance: { paper: !hasFixedPaper, themes: Object.keys(themes) },
    rows: run.rows.length,
    time: run.now,
    timeZone: prepared.conventions.timeZone,
    dataChanged: held.dataChanged,
    parameters: describeParameters(run),
    warnings: layout.problems.warnings,
    query: String(runQuery),
    fileQuery: String(fileQuery),
    downloads,
  };
}

/** Never rejects: a failure is part of the page. `publish` gets the page with its progress while the report runs. */
export async function buildPage(
  services: PortalServices,
  context: RequestContext,
  request: PageRequest,
  publish: (page: ReportPage) => void,
): Promise<ReportPage> {
  const { engine } = services;
  const { id, query, signal } = request;
  let page: ReportPage = { form: [] };
  let releaseSlot: (() => void) | undefined;
  try {
    releaseSlot = await admitRun(services, context, id, signal);
    const prepared = await preparePage(services, context, request);
    page = { form: buildForm(prepared), formats: listDownloads(prepared, engine.project.renderers) };
    checkProblemsHaveFields(prepared, page.form);
    if (prepared.parameters.problems.length > 0) return page;
    if (query.get("_view") === "cancelled") return { ...page, cancelled: true };

    let progress: Progress = {};
    const onProgress = (latest: Progress) => {
      progress = { ...progress, ...latest };
      publish({ ...page, progress });
    };
    onProgress({});
    const options = { signal, onProgress, format: "screen", keep: true, id: query.get("_run") ?? undefined };
    const result = await engine.runs.withRun(prepared, options, (held) =>
      buildResult(services, context, held, query, options),
    );
    return { ...page, result };
  } catch (error) {
    if (signal.aborted) return { ...page, cancelled: true };
    return { ...page, failure: toFailure(await context.recordFailure(id, error)) };
  } finally {
    releaseSlot?.();
  }
}

export async function forgetCachedRun(
  services: PortalServices,
  context: RequestContext,
  request: PageRequest,
): Promise<void> {
  let prepared: PreparedRequest;
  try {
    await admitRequest(services, context, request.id);
    prepared = await preparePage(services, context, request);
  } catch {
    // The page will meet the same failure, and show it.
    return;
  }
  services.engine.runs.forget(prepared);
}
