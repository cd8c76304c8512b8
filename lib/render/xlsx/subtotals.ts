// Writes a report's totals as SUBTOTAL formulas, where the cells above them are sure to give the same figure.

import { fieldAt } from "../../compute/members.ts";
import type { Run } from "../../compute/run.ts";
import type { GroupTotals } from "../../compute/run-builder.ts";
import { findMeasure, type Measure, REPORT } from "../../define/design/model.ts";
import type { Band, Text } from "../../layout/band.ts";
import type { CellValue } from "./format-codes.ts";
import type { SheetCell } from "./table.ts";
import { columnName } from "./xml.ts";

/** SUBTOTAL's numbers for the functions. These count rows that are folded away too. */
const FUNCTIONS: Record<string, number> = { average: 1, count: 2, max: 4, min: 5, standardDeviation: 7, sum: 9 };
const COUNT_ALL = 3;
const POPULATION_DEVIATION = 8;

/** The value behind a cell's text, and where it came from. */
type SourceValue = NonNullable<Text["value"]>;

/** What has been written into a column so far. */
interface Counts {
  /** Detail cells that show the column's field as Excel can total it. */
  values: number;
  /** Other numbers that are not subtotals, and other texts. A range that holds one would give another result. */
  numbers: number;
  texts: number;
}

/** Where the details of a group, or of the whole report, begin, and the counts at that point. */
interface RangeStart {
  readonly group: GroupTotals | undefined;
  readonly row: number;
  readonly sheet: number;
  readonly counts: readonly Counts[];
}

/** The level of the group whose rows a band closes, or `REPORT`. Undefined if it closes none. */
function footerLevel({ rule }: Band, { design }: Run): number | undefined {
  if (rule.kind === "detailFooter") return design.keys.length - 1;
  if (rule.kind === "groupFooter") return rule.level;
  return rule.kind === "summary" ? REPORT : undefined;
}

function functionNumber({ method, population }: Measure, ofText: boolean): number | undefined {
  if (ofText) return method === "count" ? COUNT_ALL : undefined;
  return population ? POPULATION_DEVIATION : FUNCTIONS[method];
}

/** Whether Excel takes a cell for what its datum is: a blank for null, a text for a text, and a number for the rest. */
function isFaithful({ datum }: SourceValue, value: CellValue): boolean {
  if (datum === null) return value === "";
  if (typeof value === "object" && value.rounded) return false;
  return value !== "" && (typeof value === "string") === (datum.kind === "text");
}

/** Keeps count of what is written into each column. A total that it cannot vouch for stays a plain value. */
export class Subtotals {
  readonly #run: Run;
  /** The field that each column's detail cells show. */
  readonly #fields: number[] = [];
  readonly #counts: Counts[] = [];
  /** For the report and then each open group, where its details start. */
  readonly #starts: RangeStart[] = [];

  constructor(run: Run) {
    this.#run = run;
  }

  #startRanges({ position }: Band, row: number, sheet: number): void {
    for (let index = 0; index <= (position?.groups.length ?? 0); index++) {
      const group = index > 0 ? position?.groups[index - 1] : undefined;
      if (!this.#starts[index] || this.#starts[index]?.group !== group)
        this.#starts[index] = { group, row, sheet, counts: this.#counts.map((each) => ({ ...each })) };
    }
  }

  #formula(band: Band, { shown: { ref } }: SourceValue, row: number, sheet: number): string | undefined {
    const { design, rows } = this.#run;
    const measure = findMeasure(ref, design);
    const level = footerLevel(band, this.#run);
    if (typeof measure?.input !== "number" || measure.where || level === undefined) return undefined;
    const scope = ref.from === "measure" ? ref.over : measure.reset;
    const column = this.#fields.indexOf(measure.input);
    if (scope !== level || column < 0) return undefined;

    const ofText = fieldAt(this.#run, measure.input)?.kind === "text";
    const code = functionNumber(measure, ofText);
    const start = this.#starts[level + 1];
    if (!code || start?.sheet !== sheet || start.group !== band.position?.groups[level]) return undefined;

    const counts = this.#counts[column] as Counts;
    const inRange = (key: keyof Counts) => counts[key] - (start.counts[column]?.[key] ?? 0);
    const hasEveryRow = inRange("values") === (start.group?.count ?? rows.length);
    const hasOtherValues = inRange("numbers") > 0 || (ofText && inRange("texts") > 0);
    if (!hasEveryRow || hasOtherValues) return undefined;
    return `SUBTOTAL(${code},${columnName(column)}${start.row}:${columnName(column)}${row - 1})`;
  }

  /** Whether a detail cell shows its column's field as Excel can total it. The first field in a column becomes its own. */
  #showsColumnField(column: number, source: SourceValue, value: CellValue): boolean {
    const { ref } = source.shown;
    if (ref.from !== "field") return false;
    this.#fields[column] ??= ref.index;
    return this.#fields[column] === ref.index && isFaithful(source, value);
  }

  /** A cell's `onWrite`, which counts it and may give it a formula. A cell without a `source` gets none. */
  track(band: Band, column: number, source: SourceValue | undefined, value: CellValue): SheetCell["onWrite"] {
    return (row, sheet) => {
      const isDetail = band.rule.kind === "detail";
      if (isDetail) this.#startRanges(band, row, sheet);
      this.#counts[column] ??= { values: 0, numbers: 0, texts: 0 };
      const counts = this.#counts[column];
      if (isDetail && source && this.#showsColumnField(column, source, value)) {
        counts.values++;
        return undefined;
      }
      if (typeof value === "string") {
        if (value !== "") counts.texts++;
        return undefined;
      }
      const formula = source && this.#formula(band, source, row, sheet);
      // SUBTOTAL skips other subtotals, so they do not spoil a range.
      if (!formula) counts.numbers++;
      return formula;
    };
  }
}
