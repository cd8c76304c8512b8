import type { Run } from "../compute/run.ts";
import type { OnError } from "../define/api/builder.ts";
import type { Look } from "../define/look.ts";
import { Notes } from "./notes.ts";
import type { Fonts } from "./type/fonts.ts";
import type { Typeface } from "./type/typeface.ts";

/** One turning of a run into output. A run can have many. */
export interface Printing {
  readonly run: Run;
  readonly fonts: Fonts;
  readonly notes: Notes;
  /** By `performance.now()`. */
  readonly started: number;
  typeface(look: Look, tabular: boolean): Typeface;
  /** Whether the work has held the event loop for long enough that it should `pause`. */
  due(): boolean;
  /** Lets other requests be served, and throws if this one was abandoned. */
  pause(): Promise<void>;
  readonly signal: AbortSignal | undefined;
  /** Where a link to another report leads. Without it there are no such links. */
  readonly reportAddress: ((id: string, query: URLSearchParams) => string | undefined) | undefined;
}

const TURN_MILLISECONDS = 10;

export function startPrinting(
  run: Run,
  fonts: Fonts,
  { onError, signal, reportAddress }: { onError?: OnError } & Partial<Pick<Printing, "signal" | "reportAddress">>,
): Printing {
  let resumed = performance.now();
  return {
    run,
    fonts,
    signal,
    reportAddress,
    started: resumed,
    notes: new Notes(onError ?? run.design.report.onError),
    typeface: fonts.forLocale(run.design.conventions.locale),
    due: () => performance.now() - resumed > TURN_MILLISECONDS,
    async pause() {
      await new Promise(setImmediate);
      signal?.throwIfAborted();
      resumed = performance.now();
    },
  };
}
