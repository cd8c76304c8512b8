// How a caller follows long work, and stops it.

/** How far some work has come. Each stage sets the counts that it knows. */
export interface Progress {
  /** Rows read from the database. */
  readonly rows?: number;
  /** Pages counted so far; all of them, once `pages` is set. */
  readonly pageCount?: number;
  /** Pages that have been typeset so far. */
  readonly pages?: number;
}

export interface ProgressMonitor {
  /** Aborting it stops the query and the typesetting. */
  signal?: AbortSignal;
  /** Is called now and then, with the rows read or the pages set. */
  onProgress?(progress: Progress): void;
}
