// What the tabs of a report's page share: their input, and pagination.
import type { OutputService } from "../../engine/output-service.ts";
import type { RunHandle } from "../../engine/run-service.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import type { LayoutContext } from "../../layout/context.ts";

/** What a view is made from. */
export interface ViewRequest {
  readonly held: RunHandle;
  readonly outputs: OutputService;
  readonly layout: LayoutContext;
  /** The query of the page's URL. */
  readonly query: URLSearchParams;
  /** Names the run, for links to its other pages. */
  readonly runQuery: URLSearchParams;
  /** Undefined if none was asked for. */
  readonly page: number | undefined;
}

export interface Pagination {
  readonly page: number;
  readonly pages: number;
}

/** A page past the end is an error, unless the data has changed since its link was made. */
export function resolvePage({ held, page = 1 }: Pick<ViewRequest, "held" | "page">, count: number): Pagination {
  const pages = Math.max(1, count);
  if (page > pages && !held.dataChanged)
    throw new GreenbarError(
      "not-found",
      msg("screen.unknown-page", "There is no page {page}: the report has {pages} on screen.", { page, pages }),
    );
  return { page: Math.min(page, pages), pages };
}
