// The types of what the job tables store: a job's state, and its spec and outcome as JSON.
// A later release may add keys, but must go on reading these, so none can be renamed.
import type { ResultDescription } from "../compute/run.ts";
import type { Requirements } from "../data/requirements.ts";
import type { Rights } from "../data/rights.ts";
import type { RenderOptions } from "../engine/render-options.ts";

export type JobState = "queued" | "running" | "retrying" | "done" | "skipped" | "failed" | "cancelled";

export const TOTAL_METHODS = [
  "sum",
  "average",
  "median",
  "min",
  "max",
  "count",
  "countDistinct",
  "standardDeviation",
] as const;
export type TotalMethod = (typeof TOTAL_METHODS)[number];

export const COMPARISONS = ["above", "atLeast", "below", "atMost", "equal", "notEqual"] as const;
export type Comparison = (typeof COMPARISONS)[number];

/** Names a figure of a report in a way that outlasts changes to the rest of its definition. */
export interface FigureName {
  readonly kind: "rows" | "variable" | TotalMethod;
  /** Of the variable, or of the field that is totalled. */
  readonly name: string;
  /** That name as a reader knows it. */
  readonly label: string;
}

/** Equal for two that name the same figure. */
export function figureKey({ kind, name }: FigureName): string {
  return `${kind}:${name}`;
}

export interface Threshold {
  readonly figure: FigureName;
  readonly comparison: Comparison;
  /** A plain decimal number. */
  readonly value: string;
}

/** What a job is to do. A schedule holds one, and hands a copy to each of its jobs. */
export interface JobSpec {
  /**
   * `export` is a file to download, and `mail` is that file by mail. `burst` is a mail for each part of a burst.
   * `snapshot` is a run that is kept in several formats.
   */
  readonly kind: "export" | "mail" | "burst" | "snapshot";
  readonly name: string;
  readonly report: string;
  readonly options: Omit<RenderOptions, "params" | "signal" | "onProgress" | "user" | "now" | "debug"> & {
    readonly params: Readonly<Record<string, readonly string[]>>;
  };
  readonly recipients?: readonly string[];
  /** Default: the name. */
  readonly subject?: string;
  /** Goes at the top of each mail. */
  readonly message?: string;
  /** Makes the report the mail's body, if it is short enough. Default: it is only attached. */
  readonly body?: "alone" | "withFile";
  readonly skipEmpty?: boolean;
  /** The job is skipped unless its figure passes this. In a burst, each part is judged by itself. */
  readonly threshold?: Threshold;
  /** For a snapshot. Default: the project's. */
  readonly keepDays?: number;
  /** For a snapshot of the run on screen: its rows, and when they were read. */
  readonly recorded?: StoredRows & { readonly at: string };
}

/** Rows that were recorded into a file, with the heading of each statement that read them. */
export interface StoredRows {
  readonly fileId: string;
  readonly headings: readonly ResultDescription[];
}

export interface StoredFile {
  readonly id: string;
  readonly format: string;
  readonly fileName: string;
  readonly contentType: string;
  readonly bytes: number;
}

/** What a job read, and the files that it made. */
export interface JobOutcome {
  /** When its rows were read. */
  readonly at: string;
  readonly title: string;
  readonly rows: number;
  /** The parameters as they are shown to a reader, a line for each. */
  readonly words: readonly string[];
  /** The parameters as texts that can be submitted again. */
  readonly given: Readonly<Record<string, readonly string[]>>;
  /** The parameters as the query got them. */
  readonly values: Readonly<Record<string, unknown>>;
  readonly locale: string;
  readonly rights: Rights;
  /** The access rules that it was made under. Absent in jobs from portal databases of format 3. */
  readonly requirements?: Requirements;
  readonly files: readonly StoredFile[];
  /** The rows of each part of a burst. The stored key says "share" for a `BurstPart`. */
  readonly shares?: StoredRows;
  /** The id of the file that holds its `MailBody` as JSON. The parts of a burst get theirs as they are sent. */
  readonly bodyFileId?: string;
  /** What the threshold's figure came to. Null if it had no value. */
  readonly figure?: string | null;
  /** How many parts of a burst did not pass the threshold. */
  readonly skippedParts?: number;
}
