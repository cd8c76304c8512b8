// Reads the values that cells show at one position in a run (fields, totals, variables, the page), and formats them.
// It also makes the context that an author's callbacks get.

import { averageOf } from "../compute/figures.ts";
import { fieldAt } from "../compute/members.ts";
import type { PivotResult } from "../compute/pivot.ts";
import type { RowPosition } from "../compute/replay.ts";
import type { Run } from "../compute/run.ts";
import { NO_ROW, rowOrThrow } from "../compute/run-row.ts";
import { computeOver } from "../compute/series.ts";
import { Variables } from "../compute/variables.ts";
import { runAtOnce } from "../concurrency/steps.ts";
import type { ResolvedParameter } from "../data/parameters.ts";
import type { Context, Shape } from "../define/api/shape.ts";
import { NO_CURRENCY } from "../define/design/currency-split.ts";
import { type DisplayValue, type Pivot, REPORT, type TotalScope, type ValueRef } from "../define/design/model.ts";
import { suggest } from "../errors/hints.ts";
import type { FormatSource, Formatted } from "../format/formatter.ts";
import { type Datum, integerDatum, isScalar, textDatum, toDatum } from "../value/datum.ts";
import { type CellAxes, findEarlierTotals, readSeries } from "./neighbours.ts";
import { type PageInfo, singlePageInfo } from "./page-info.ts";
import { formatParameter, parameterDatum } from "./parameter-values.ts";
import { changeOf, shareOf, zScoreOf } from "./ratios.ts";

/** Stands between an evaluator and the totals that it reads. */
export interface TotalsView {
  /** `read` gives any measure over the rows in question. */
  total(measure: number, read: (measure: number) => Datum): Datum;
  /** The currency that a field is taken to hold, whatever the row says. */
  readonly currency?: { readonly field: string; readonly code: string };
}

/** Reads values at one position, and notes whether any of them depended on the page. */
export class Evaluator implements FormatSource {
  /** How often the page's number, count or totals have been read. */
  pageReads = 0;
  readsPageCount = false;
  /** In a run that its limit cut short: the depths of the groups whose totals have been read. */
  readonly levelsRead: Set<number> | undefined;
  readonly run: Run;
  readonly position: RowPosition;
  readonly #page: PageInfo;
  readonly #pivotTotals: readonly Datum[] | undefined;
  #view: TotalsView | undefined;
  #cellAxes: CellAxes | undefined;
  /** The evaluator that notes what is read: this one, or the one that it was made from. */
  #root: Evaluator = this;
  #variables: Variables | undefined;
  #context: Context<Shape> | undefined;

  /**
   * Without a `page`, the whole report counts as one. `pivotTotals` holds the totals of one cell of a chart or crosstab,
   * which then stand in for the running values.
   */
  constructor(run: Run, position: RowPosition, page: PageInfo = singlePageInfo(run), pivotTotals?: readonly Datum[]) {
    this.#pivotTotals = pivotTotals;
    this.levelsRead = run.limited ? new Set() : undefined;
    this.run = run;
    this.position = position;
    this.#page = page;
  }

  get paged(): boolean {
    return this.#page.paged;
  }

  inPivotCell(totals: readonly Datum[], cellAxes?: CellAxes): Evaluator {
    return this.#derive(totals, this.#view, cellAxes);
  }

  withView(view: TotalsView): Evaluator {
    return this.#derive(this.#pivotTotals, view, this.#cellAxes);
  }

  #derive(
    pivotTotals: readonly Datum[] | undefined,
    view: TotalsView | undefined,
    cellAxes: CellAxes | undefined,
  ): Evaluator {
    const derived = new Evaluator(this.run, this.position, this.#page, pivotTotals);
    derived.#view = view;
    derived.#cellAxes = cellAxes;
    derived.#root = this.#root;
    return derived;
  }

  /** A pivot, with its cells for the group that this position is in. */
  pivot(index: number): { pivot: Pivot; result: PivotResult } {
    const pivot = this.run.design.pivots[index] as Pivot;
    this.#root.levelsRead?.add(pivot.extent);
    return { pivot, result: (this.position.groups[pivot.extent] ?? this.run).pivots[index] ?? [] };
  }

  get row(): object {
    return rowOrThrow(this.position.runRow);
  }

  field(name: string): Datum {
    const currency = this.#view?.currency;
    if (currency?.field === name) return currency.code === NO_CURRENCY ? null : textDatum(currency.code);
    const index = this.run.design.fields.findIndex((field) => field.name === name);
    if (!this.position.runRow) throw NO_ROW;
    return this.position.runRow.datum(index);
  }

  #readPage(): PageInfo {
    this.#root.pageReads++;
    return this.#page;
  }

  #readPageCount(): number {
    this.#root.readsPageCount = true;
    return this.#readPage().count;
  }

  #total(measure: number, over: TotalScope | "cell" | "branch"): Datum {
    if (!this.#view) return this.#finishedValue(measure, over);
    return this.#view.total(measure, (each) => this.#finishedValue(each, over));
  }

  #finishedValue(measure: number, over: TotalScope | "cell" | "branch"): Datum {
    if (over === "cell") return this.#pivotTotals?.[measure] ?? null;
    if (over === "page") return this.#readPage().total(measure);
    return this.#totalsOf(over)[measure] ?? null;
  }

  #totalsOf(scope: number | "branch"): readonly Datum[] {
    if (scope === "branch") return this.position.treeLine?.totals ?? [];
    this.#root.levelsRead?.add(scope);
    return this.position.groups[scope]?.totals ?? this.run.totals;
  }

  #readWith(totals: readonly Datum[] | undefined, ref: ValueRef): Datum {
    return totals ? this.inPivotCell(totals).datum(ref) : null;
  }

  #alongAxis(ref: Extract<ValueRef, { from: "alongAxis" }>): Datum {
    const { line, index = 0 } = this.#cellAxes?.line(ref.along) ?? {};
    if (!line) return null;
    if (!line.results.has(ref)) {
      const results: Datum[] = [];
      const items = line.cells.map((totals) => ({ partition: 0, value: this.#readWith(totals, ref.value) }));
      runAtOnce(computeOver(items, ref, false, (result) => results.push(result)));
      line.results.set(ref, results);
    }
    return line.results.get(ref)?.at(ref.atEnd ? -1 : index) ?? null;
  }

  #runningValue(measure: number): Datum {
    const { run, position } = this;
    const reset = run.design.measures[measure]?.reset;
    if (reset === "page") return this.#readPage().total(measure, position);
    if (typeof reset === "number") this.#root.levelsRead?.add(reset);
    return run.accumulator.result(position.running, measure);
  }

  get #runningVariables(): Variables {
    const { run, position } = this;
    if (this.#pivotTotals) return new Variables(run, position.runRow, (measure) => this.#total(measure, "cell"));
    // A variable that read the page is worked out anew, so that each cell that shows it is known to depend on the page.
    if (!this.#variables || this.#root.pageReads > 0) {
      const view = this.#view;
      const read = (measure: number) => this.#runningValue(measure);
      this.#variables = new Variables(run, position.runRow, view ? (measure) => view.total(measure, read) : read);
    }
    return this.#variables;
  }

  #finishedVariables(group: string | undefined): object {
    const names = this.run.design.report.groups.map(({ name }) => name);
    const level = group === undefined ? REPORT : names.indexOf(group);
    if (group !== undefined && level < 0) throw new Error(`There is no group "${group}".${suggest(group, names)}`);
    return new Variables(this.run, this.position.runRow, (measure) => this.#total(measure, level)).vars();
  }

  #keys(): object {
    const { design, keyFields } = this.run;
    return Object.fromEntries(
      design.report.groups.map(({ name }, level) => {
        const key = this.position.groups[level]?.key ?? null;
        return [name, isScalar(key) && key.others ? null : keyFields[level]?.native(key)];
      }),
    );
  }

  /** What callbacks get. Its members are getters, so that only what is read is computed. */
  get context(): Context<Shape> {
    const evaluator = this;
    const { params, now, design, user } = this.run;
    this.#context ??= {
      params,
      now,
      user,
      locale: design.conventions.locale,
      timeZone: design.conventions.timeZone,
      paged: this.#page.paged,
      totals: (group) => this.#finishedVariables(group),
      get row() {
        return evaluator.row;
      },
      get vars() {
        return evaluator.#runningVariables.vars();
      },
      get keys() {
        return evaluator.#keys();
      },
      get page() {
        return evaluator.#readPage().number;
      },
      get pages() {
        return evaluator.#readPageCount();
      },
    };
    return this.#context;
  }

  #findParameter(name: string): ResolvedParameter | undefined {
    return this.run.parameters.resolved.find(({ parameter }) => parameter.name === name);
  }

  datum(ref: ValueRef): Datum {
    switch (ref.from) {
      case "field":
        return this.position.runRow?.datum(ref.index) ?? null;
      case "input":
        return (this.position.runRow?.inputs[ref.index] ?? null) as Datum;
      case "key":
        return this.position.groups[ref.index]?.key ?? null;
      case "variable":
        return this.#runningVariables.datum(ref.index);
      case "measure":
        return this.#total(ref.index, ref.over);
      case "share":
        return shareOf(this.datum(ref.part), this.datum(ref.whole));
      case "series":
        return readSeries(ref.index, this.run, this.position);
      case "inScope":
        return this.#readWith(this.#totalsOf(ref.over), ref.value);
      case "earlier":
        return this.#readWith(findEarlierTotals(ref, this.run, this.position, this.#cellAxes), ref.value);
      case "alongAxis":
        return this.#alongAxis(ref);
      case "change":
        return changeOf(this.datum(ref.base), this.datum(ref.value), ref.difference);
      case "average":
        return averageOf(ref.values.map((value) => this.datum(value)));
      case "zScore":
        return zScoreOf(this.datum(ref.value), this.datum(ref.average), this.datum(ref.deviation));
      case "parameter":
        return parameterDatum(this.#findParameter(ref.name));
      case "callback":
        return toDatum(ref.compute(this.context));
      case "page":
        return integerDatum(this.#readPage().number);
      case "pages":
        return integerDatum(this.#readPageCount());
      case "now":
        return toDatum(this.run.now);
    }
  }

  /** The field that a value is read from, if it is read from one. */
  #sourceField(ref: ValueRef): Run["fields"][number] | undefined {
    if (ref.from === "field") return fieldAt(this.run, ref.index);
    return ref.from === "key" ? this.run.keyFields[ref.index] : undefined;
  }

  format({ ref, formatter, ifNull, ifEmpty }: DisplayValue, datum: Datum): Formatted {
    if (datum === null && ifNull !== undefined) return { text: ifNull };
    if (isScalar(datum) && datum.others) return { text: datum.text };
    const parameter = ref.from === "parameter" ? this.#findParameter(ref.name) : undefined;
    if (parameter) return { text: formatParameter(parameter, formatter, this) };
    const formatted = formatter(datum, this, this.#sourceField(ref)?.native);
    return ifEmpty !== undefined && formatted.text === "" ? { text: ifEmpty } : formatted;
  }
}
