// What a project's hooks are told about a run, before it and after it.
import type { User } from "../define/api/user.ts";
import type { ErrorCode } from "../errors/greenbar-error.ts";

/** What the `beforeRun` hook is told. */
export interface RunStart {
  /** The report's id. */
  readonly report: string;
  /** The values of the parameters, by name, as the report's callbacks get them. */
  readonly params: Readonly<Record<string, unknown>>;
  /** Who the report is run for. */
  readonly user: User;
  /** The format of the file, or else `screen`, `snapshot` or `burst`. */
  readonly format: string;
}

/** What the `afterRun` hook is told. */
export interface RunEnd extends RunStart {
  /** How it ended: `done`, `cancelled`, the code of its `GreenbarError`, or `unforeseen` for any other error. */
  readonly outcome: "done" | "cancelled" | ErrorCode | "unforeseen";
  /** How long it took. */
  readonly milliseconds: number;
  /** How many rows it had. Undefined if they could not be read. */
  readonly rows: number | undefined;
  /** How many pages it made. Undefined for a format without pages, and after a failure. */
  readonly pages: number | undefined;
  /** Whether its rows came from the cache, or from the run on screen. */
  readonly cached: boolean;
}
