// What a band can read of the page that it is on.

import type { RowPosition } from "../compute/replay.ts";
import type { Run } from "../compute/run.ts";
import type { Datum } from "../value/datum.ts";

/** What can be known of the page that a band is on. */
export interface PageInfo {
  readonly number: number;
  readonly count: number;
  readonly paged: boolean;
  /** A measure over the page's rows: all of them, or those up to a position. */
  total(measure: number, upTo?: RowPosition): Datum;
}

/** The screen shows a report as one page, whose totals are the report's. */
export function singlePageInfo({ accumulator, totals }: Run): PageInfo {
  return {
    number: 1,
    count: 1,
    paged: false,
    total: (measure, upTo) => (upTo ? accumulator.result(upTo.running, measure) : (totals[measure] ?? null)),
  };
}
