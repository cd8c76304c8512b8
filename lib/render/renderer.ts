// The interface that each output format implements, and what a format is given to work with.

import type { PdfStandard } from "../define/api/builder.ts";
import type { LayoutContext } from "../layout/context.ts";
import type { ContentsEntry, Pagination } from "../layout/paper/pagination.ts";
import type { Typesetter } from "./pdf/pool.ts";

/** Options that only some formats take. Giving one to any other format is an error. */
export interface FormatSettings {
  /** For `svg` and `png`: which page, from 1. Default: 1. */
  page?: number;
  /** For `pdf`. Default: the report's. */
  standard?: PdfStandard;
  /** For `json`: adds the laid-out bands. */
  bands?: boolean;
  /** For `xlsx`: the records alone, as an Excel table. */
  data?: boolean;
  /** For `csv`: `,`, `;`, `|` or `tab`. Default: a comma, or with a decimal comma a semicolon. */
  separator?: string;
  /** For `csv`. Default: a point. */
  decimal?: "." | ",";
  /** For `csv`: starts with a byte-order mark, by which Excel knows UTF-8. */
  bom?: boolean;
}

/** The place of a pack's cover, or of one of its parts, among the pack's pages. */
export interface PlacedRun {
  readonly before: number;
  readonly pageCount: number;
  /** Undefined if a template makes its pages. */
  readonly pagination: Pagination | undefined;
}

/** What must be known of all of a pack's pages before the first can be drawn. */
export interface PackPagination {
  readonly pageCount: number;
  readonly cover: PlacedRun | undefined;
  readonly contents: readonly ContentsEntry[];
  readonly contentsPageCount: number;
  readonly parts: readonly PlacedRun[];
}

export interface RenderContext extends LayoutContext {
  readonly settings: FormatSettings;
  readonly typesetter: Typesetter;
  /** Also aborts when the rendering ends, which stops whatever it still has under way. */
  signal: AbortSignal;
  /** Set in debug mode. It keeps a file that shows how the output was made. */
  readonly debug: ((name: string, content: string | Uint8Array) => void) | undefined;
  /** For a pack: one for each part, with that report's own settings. */
  readonly parts?: readonly RenderContext[];
  /** Gives a pack's pagination from a cache. */
  readonly loadPackPagination?: () => Promise<PackPagination>;
  /** Set by a renderer that makes pages. */
  pages?: number;
}

/** One output format. It draws what layout decided, and never computes a total or picks a format. */
export interface Renderer {
  /** Its name in routes and on the command line. */
  readonly format: string;
  /** Default: its name. */
  readonly extension?: string;
  readonly contentType: string;
  /** Its name on a download button; undefined for no button. */
  readonly label: string | undefined;
  /** The settings that its download button and its schedules use, for a reader in a locale. */
  settingsForLocale?(locale: string): FormatSettings;
  /** The settings that it accepts. */
  readonly settings: readonly (keyof FormatSettings)[];
  render(context: RenderContext): AsyncIterable<Uint8Array | string>;
}

const BATCH_CHARACTERS = 65_536;
const BATCH_PIECES = 1000;

/** Joins small pieces of text into large ones, and lets other requests have their turn between them. */
export async function* inBatches(
  pieces: Iterable<string | Promise<string>>,
  context: RenderContext,
): AsyncGenerator<string> {
  let batch = "";
  let count = 0;
  for (const piece of pieces) {
    batch += typeof piece === "string" ? piece : await piece;
    if (batch.length < BATCH_CHARACTERS) {
      count++;
      if (count % BATCH_PIECES !== 0) continue;
    }
    if (batch) yield batch;
    batch = "";
    if (context.shouldYield()) await context.yieldNow();
  }
  if (batch) yield batch;
}
