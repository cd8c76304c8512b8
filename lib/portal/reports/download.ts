// Answers `GET /api/reports/{id}/{format}` with the report's file, or with a problem document.

import { isUnsliced, type Slice } from "../../compute/slice/slice.ts";
import type { Progress } from "../../concurrency/progress.ts";
import type { RenderOptions } from "../../engine/render-options.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import { APPEARANCE_KEYS } from "../../paths/appearance-keys.ts";
import { reportPath } from "../../paths/report-path.ts";
import { fileResponse } from "../http/file-response.ts";
import { unpackQuery } from "../http/packed-query.ts";
import { problemResponse } from "../http/problem.ts";
import { parseOptions, parseSlice } from "../http/query.ts";
import { admitRun } from "../limits/admit.ts";
import type { RequestContext } from "../request-context.ts";
import type { PortalServices } from "../services.ts";
import { checkRunNotExpired } from "./expired-run.ts";

/** The keys of a download's query that a report's page takes too. */
const PAGE_KEYS = ["_run", "_locale", "_tz", "_token", ...Object.values(APPEARANCE_KEYS)];
/** As nginx logs it. Nobody receives this status. */
const CLIENT_CLOSED_REQUEST = 499;

/** A browser that follows the link of an expired run is led back to the report, which says that the data is newer. */
function redirectToReport(context: RequestContext, id: string, query: URLSearchParams): Response {
  const kept = [...query].filter(([key]) => !key.startsWith("_") || PAGE_KEYS.includes(key));
  const location = reportPath(id, new URLSearchParams(kept), context.account ? "reports" : "embed");
  return new Response(null, { status: 303, headers: { location, "cache-control": "no-store" } });
}

function checkSliceApplies(slice: Slice, { format, data, burst }: RenderOptions): void {
  if (isUnsliced(slice)) return;
  if (format !== "csv" && !data)
    throw new GreenbarError(
      "invalid-option",
      msg("request.slice-format", "_sort, _filter and _hide apply to csv, and to xlsx with _data."),
    );
  if (burst)
    throw new GreenbarError(
      "invalid-option",
      msg("request.slice-and-burst", "_sort, _filter and _hide do not go with _burst."),
    );
}

export async function download(
  services: PortalServices,
  context: RequestContext,
  id: string,
  format: string,
  { url, signal, headers }: Request,
): Promise<Response> {
  const { engine, origin, downloadProgress } = services;
  const query = unpackQuery(new URL(url).searchParams);
  const progressId = query.get("_progress");
  const onProgress = (latest: Progress) => {
    if (progressId) downloadProgress.set(progressId, { ...downloadProgress.get(progressId), ...latest });
  };
  try {
    const options = { ...parseOptions(query, "api"), format, signal, onProgress };
    const slice = parseSlice(query);
    checkSliceApplies(slice, options);
    const output = engine.output(id, options, {
      caller: context.requireCallerWithKey(),
      run: query.get("_run") ?? undefined,
      slice,
      // An embed's file gets no links to other reports: they would need its token, which the file outlives.
      origin: context.account ? origin : undefined,
      async onRun(held) {
        checkRunNotExpired(held);
        await context.recordRun("download", format, held.run);
      },
    });
    async function* admittedBody(): typeof output.body {
      const releaseSlot = await admitRun(services, context, id, signal);
      try {
        return yield* output.body;
      } finally {
        releaseSlot();
        if (progressId) downloadProgress.delete(progressId);
      }
    }
    return await fileResponse({ ...output, body: admittedBody() }, signal);
  } catch (error) {
    if (signal.aborted) return new Response(null, { status: CLIENT_CLOSED_REQUEST });
    if ((error as GreenbarError).code !== "run-expired") return context.failureResponse(id, error);
    const isBrowser = headers.get("accept")?.includes("text/html");
    return isBrowser ? redirectToReport(context, id, query) : problemResponse(error);
  }
}
