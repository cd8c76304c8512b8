// The entry point `greenbar/react`: a server component that shows a report inside another React application.
import { resolve } from "node:path";
import { text } from "node:stream/consumers";
import type { ReactElement } from "react";
import { Engine } from "../engine/engine.ts";
import type { RunOptions } from "../engine/render-options.ts";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import { SheetIndex } from "../layout/sheet-index.ts";
import { fragment } from "../render/html/fragment.tsx";

/** The props of `ReportView`. */
export interface ReportViewProps extends Pick<RunOptions, "params" | "user" | "locale" | "timeZone"> {
  /** The report's id. */
  readonly report: string;
  /** The folder that holds `reports/`. Default: the current one. */
  readonly directory?: string;
  /** Shows one page of a long report, with what `links` returns below it if there are more. Default: all of it. */
  readonly paging?: {
    /** The page to show, from 1. */
    readonly page: number;
    /** Makes your application's links to the pages, given how many there are. */
    links(pages: number): ReactElement;
  };
}

/** A project stays open for as long as the server runs. */
const engines = new Map<string, Promise<Engine>>();

function openEngine(directory: string): Promise<Engine> {
  const opening = engines.get(directory) ?? Engine.open(directory, process.env);
  engines.set(directory, opening);
  opening.catch(() => engines.delete(directory));
  return opening;
}

/** A report, as a server component. It runs for `user`, whom your own code must have signed in, and fails with a GreenbarError. */
export async function ReportView({
  report,
  directory = ".",
  paging,
  ...options
}: ReportViewProps): Promise<ReactElement> {
  const engine = await openEngine(resolve(directory));
  const plan = engine.plan(report, { ...options, format: "html" }, engine.project.url);
  const prepared = await engine.prepare(report, { kind: "operator", user: options.user ?? {} }, options);
  return engine.runs.withRun(prepared, { format: "screen" }, async (held) => {
    const lines = new SheetIndex(held.run);
    const page = paging?.page;
    if (page !== undefined && !(Number.isInteger(page) && page >= 1 && page <= lines.partCount))
      throw new GreenbarError(
        "not-found",
        msg("screen.unknown-page", "There is no page {page}: the report has {pages} on screen.", {
          page,
          pages: lines.partCount,
        }),
      );
    const markup = await text(engine.print(held, { ...plan, renderer: fragment(lines, page) }));
    return (
      <>
        {/* biome-ignore lint/security/noDangerouslySetInnerHtml: React wrote it, so data in it is only text */}
        <div style={{ overflowX: "auto", background: "#fff" }} dangerouslySetInnerHTML={{ __html: markup }} />
        {lines.partCount > 1 && paging?.links(lines.partCount)}
      </>
    );
  });
}
