// The page that is being filled: its number, and the totals of the rows that it has or may get.

import type { States } from "../../compute/accumulator.ts";
import type { RowPosition } from "../../compute/replay.ts";
import type { Run } from "../../compute/run.ts";
import type { RunRow } from "../../compute/run-row.ts";
import type { Report } from "../../define/report.ts";
import type { LayoutContext, PageNumbering } from "../context.ts";
import type { PageInfo } from "../page-info.ts";

export function restartsPageNumbers({ groups }: Report): boolean {
  return groups.some((group) => group.restartPageNumbers);
}

/** The numbering of the document that a run is part of, unless the run's groups number their own pages. */
export function findOuterNumbering({ run, pageNumbering }: LayoutContext): PageNumbering | undefined {
  return restartsPageNumbers(run.design.report) ? undefined : pageNumbering;
}

export class PageState {
  /** Within the report, or within its group if page numbers restart. */
  readonly number: number;
  /** As it is printed, which in a longer document counts the pages before the report too. */
  readonly printedNumber: number;
  readonly #run: Run;
  readonly #firstRow: number;
  readonly #rows: readonly RunRow[];
  /** At index n, the aggregates' states after n of the page's rows. */
  readonly #states: States[] = [];

  /** `rows` begins with the row at `firstRow`, and grows as the paginator reads ahead. */
  constructor(layout: LayoutContext, number: number, firstRow: number, rows: readonly RunRow[]) {
    this.number = number;
    this.printedNumber = number + (findOuterNumbering(layout)?.before ?? 0);
    this.#run = layout.run;
    this.#firstRow = firstRow;
    this.#rows = rows;
  }

  #statesAfter(rowCount: number): States {
    const { accumulator } = this.#run;
    if (this.#states.length === 0) this.#states.push(accumulator.start());
    while (this.#states.length <= rowCount) {
      const states = [...(this.#states.at(-1) as States)];
      accumulator.add(states, this.#rows[this.#states.length - 1] as RunRow);
      this.#states.push(states);
    }
    return this.#states[rowCount] as States;
  }

  /** What a band would read of this page, if there were `pageCount` pages and this one ended before `endRow`. */
  pageInfo(pageCount: number, endRow: number): PageInfo {
    const total = (measure: number, upTo?: RowPosition) => {
      const rowCount = Math.max(0, (upTo?.rowsDone ?? endRow) - this.#firstRow);
      return this.#run.accumulator.result(this.#statesAfter(rowCount), measure);
    };
    return { number: this.printedNumber, count: pageCount, paged: true, total };
  }
}
