// Answers `GET /api/reports/{id}/{format}` with the report's file, or with a problem document.

import type { Progress } from "../../concurrency/progress.ts";
import type { GreenbarError } from "../../errors/greenbar-error.ts";
import { APPEARANCE_KEYS } from "../../paths/appearance-keys.ts";
import { reportPath } from "../../paths/report-path.ts";
import { isViewKey } from "../../paths/view-keys.ts";
import { fileResponse } from "../http/file-response.ts";
import { unpackQuery } from "../http/packed-query.ts";
import { problemResponse } from "../http/problem.ts";
import { parseOptions } from "../http/query.ts";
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
  const kept = [...query].filter(([key]) => !key.startsWith("_") || PAGE_KEYS.includes(key) || isViewKey(key));
  const location = reportPath(id, new URLSearchParams(kept), context.account ? "reports" : "embed");
  return new Response(null, { status: 303, headers: { location, "cache-control": "no-store" } });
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
    const output = engine.output(id, options, {
      caller: context.requireCallerWithKey(),
      run: query.get("_run") ?? undefined,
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
