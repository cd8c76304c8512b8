// The public API for adding an output format in a project's config.
import type { Kind } from "../value/kind.ts";
import type { DescribedBand } from "./describe-band.ts";

/** A run, as a renderer of your own gets it. Scopes and masks have been applied. */
export interface Rendering {
  /** The report that was run. */
  readonly report: {
    /** The name of its file, without the extension. */
    readonly id: string;
    /** Its title, in the run's language. */
    readonly title: string;
  };
  /** The values of the parameters, by name. */
  readonly params: Readonly<Record<string, unknown>>;
  /** The run's language tag. */
  readonly locale: string;
  /** The IANA name of the run's time zone. */
  readonly timeZone: string;
  /** The fields of each record, in the query's order. */
  readonly fields: readonly {
    /** Its key in a record. */
    readonly name: string;
    /** What its values are, such as `decimal` or `date`. */
    readonly kind: Kind;
  }[];
  /** How many records there are. */
  readonly rows: number;
  /** The rows, unformatted and exact as in a CSV file. They can be gone over more than once, in flat memory. */
  records(): AsyncIterable<Readonly<Record<string, string | null>>>;
  /** The report as the screen shows it, with its totals. */
  bands(): AsyncIterable<DescribedBand>;
  /** Aborts when the reader goes away. */
  readonly signal: AbortSignal;
}

/** A new output format. */
export interface CustomRenderer<State = unknown> {
  /** Its name in routes and on the command line: lower-case letters and digits. */
  format: string;
  /** The text of its download button. Default: its name in capitals. */
  label?: string;
  /** The media type of its files, such as `application/xml`. */
  contentType: string;
  /** What its files' names end in, without the dot. Default: its name. */
  extension?: string;
  /** Throw to refuse a run that the format cannot hold. The reader is shown the message. */
  validate?(run: Rendering): void | Promise<void>;
  /** Sets up a rendering. What it returns is the `state` of `render` and `cleanUp`. */
  prepare?(run: Rendering): State | Promise<State>;
  /** Yields the file in pieces, each of which is sent as it comes. */
  render(run: Rendering, state: State): AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;
  /** Is called however the rendering ends, if `prepare` did not fail. */
  cleanUp?(state: State): void | Promise<void>;
}

/** Gives a custom renderer its types. */
export function renderer<State = undefined>(steps: CustomRenderer<State>): CustomRenderer<State> {
  return steps;
}
