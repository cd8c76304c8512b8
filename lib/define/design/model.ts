// The types of a Design: a report whose names are resolved and whose options are checked, ready to be computed and laid out.
import type { Formatter } from "../../format/formatter.ts";
import type { Conventions } from "../../format/locale.ts";
import type { FormatOptions } from "../../format/spec.ts";
import type { Datum } from "../../value/datum.ts";
import type { Kind } from "../../value/kind.ts";
import type { BandKind } from "../api/bands.ts";
import type { NewPage } from "../api/group-schema.ts";
import type { Link } from "../api/link.ts";
import type { Period } from "../api/period-schema.ts";
import type { Context, RowContext, Shape } from "../api/shape.ts";
import type { ComputedLine } from "../api/tree-schema.ts";
import type { AggregateName } from "../api/variables.ts";
import type { Align, Stroke, StylePatch } from "../computed-style.ts";
import type { Track } from "../length.ts";
import type { Report } from "../report.ts";
import type { Indicators } from "./indicator-rules.ts";

export type Callback<Result = unknown> = (context: Context<Shape>) => Result;

/** The rows that a total covers: a group by its depth from 0, `REPORT`, or the page. */
export type TotalScope = number | "page";
export const REPORT = -1;

/** A row, as a measure's input can read it. */
export interface InputRow {
  /** As callbacks see it. */
  readonly row: object;
  /** What the row gave to the earlier measures. */
  readonly inputs: readonly unknown[];
  datum(field: number): Datum;
}

/** An input that Greenbar works out from what the row gave to another measure. Null is skipped. */
export interface DerivedInput {
  read(row: InputRow): unknown;
}

/** One aggregate that a run computes, for the report and for every group. */
export interface Measure {
  readonly place: string;
  readonly method: AggregateName | "reduce";
  /** A field's index, or a callback; undefined counts rows. For `reduce` it is the step. */
  readonly input: number | DerivedInput | ((context: RowContext<Shape>) => unknown) | undefined;
  /** Rows for which it is not true are skipped. */
  readonly where?: (context: RowContext<Shape>) => unknown;
  /** How many of the variables its callback may read. */
  readonly visibleVariables: number;
  /** Set for a variable, which has a running value. */
  readonly reset: TotalScope | "detail" | undefined;
  readonly fraction: number;
  readonly population: boolean;
  readonly initial: unknown;
  /** Whether its field is masked for this user. A sum of 0 would be a wrong figure, so its result is then null. */
  readonly masked: boolean;
  /** Set if it totals each currency apart. Its input is then a `CurrencyInput`, and its result a record by currency code. */
  readonly perCurrency?: boolean;
  /** The kind of its result, if that is known ahead. */
  readonly kind: Kind | undefined;
}

export type VariableRule =
  | { readonly name: string; readonly measure: number }
  | { readonly name: string; readonly derive: (context: RowContext<Shape>) => unknown };

/** A measure or a variable, as it comes out over some rows. */
export type FigureRef = { readonly measure: number } | { readonly variable: number };

/** A comparison that is computed for every row, every line of a tree, or every group of one depth. */
export interface Series {
  readonly place: string;
  readonly method: "rank" | "runningSum" | "previous" | "movingAverage";
  readonly subject: "row" | "branch" | number;
  readonly figure: FigureRef;
  /** It starts afresh with each group of this depth. */
  readonly over: number;
  /** For a rank. */
  readonly ascending: boolean;
  /** For a moving average. */
  readonly count: number;
}

export type Axis = "rows" | "columns";

/** Where the totals before a group's or a cell's are found. `levels` are the groups whose keys the pivot has. */
export type Neighbours =
  | { readonly kind: "siblings"; readonly level: number; readonly over: number }
  | { readonly kind: "calendar"; readonly levels: readonly number[]; readonly pivot: number }
  | { readonly kind: "axis"; readonly along: Axis | undefined };

/** In each, `value` is read with other totals in place of a cell's. */
type ComparisonRef =
  | { readonly from: "inScope"; readonly value: ValueRef; readonly over: number | "branch" }
  | {
      readonly from: "earlier";
      readonly value: ValueRef;
      readonly among: Neighbours;
      readonly steps: number;
      readonly yearBefore: boolean;
    }
  | ({ readonly from: "alongAxis"; readonly value: ValueRef; readonly along: Axis; readonly atEnd?: true } & Pick<
      Series,
      "method" | "ascending" | "count"
    >);

export interface TreeRule {
  readonly idField: number;
  readonly parentField: number;
  readonly indentField: number | undefined;
  readonly lines: readonly ComputedLine[];
}

/** Where a value is read from. `input` is what the current row gave to a measure. */
export type ValueRef =
  | { readonly from: "field" | "variable" | "key" | "input" | "series"; readonly index: number }
  | ComparisonRef
  | { readonly from: "change"; readonly value: ValueRef; readonly base: ValueRef; readonly difference: boolean }
  | { readonly from: "average"; readonly values: readonly ValueRef[] }
  | { readonly from: "measure"; readonly index: number; readonly over: TotalScope | "cell" | "branch" }
  | { readonly from: "share"; readonly part: ValueRef; readonly whole: ValueRef }
  | { readonly from: "zScore"; readonly value: ValueRef; readonly average: ValueRef; readonly deviation: ValueRef }
  | { readonly from: "parameter"; readonly name: string }
  | { readonly from: "callback"; readonly compute: Callback }
  | { readonly from: "page" | "pages" | "now" };

/** What a row gives to a measure that totals each currency apart. */
export interface CurrencyInput {
  readonly code: string;
  readonly input: unknown;
}

/** How the totals behind a value are kept apart by the currency of their rows. */
export interface CurrencySplit {
  /** The name of the field that holds a row's currency. */
  readonly field: string;
  /** For each measure that the value may read, the one that totals the same for each currency. */
  readonly measures: ReadonlyMap<number, number>;
  /** Whether the value is computed for one row, and so only in that row's currency. */
  readonly ownCurrencyOnly: boolean;
}

/** A value and the way to show it. */
export interface DisplayValue {
  readonly ref: ValueRef;
  readonly format: FormatOptions;
  readonly conventions: Conventions;
  readonly formatter: Formatter;
  readonly ifNull: string | undefined;
  readonly ifEmpty: string | undefined;
  /** Whether it shows a number, if that is known ahead. */
  readonly numeric: boolean | undefined;
  /** Set if it may be made of totals, and its currency depends on the row. */
  readonly currencySplit: CurrencySplit | undefined;
}

/** What the rows of a chart or crosstab are grouped by. */
export interface Dimension {
  readonly input:
    | { readonly field: number }
    | { readonly key: number }
    | { readonly compute: (context: RowContext<Shape>) => unknown };
  readonly period: Period | undefined;
  /** The distance between neighbouring keys, if they are periods: its own, or those of its group. */
  readonly step: Period | undefined;
  readonly order: "asc" | "desc" | "query" | readonly string[] | undefined;
  readonly shown: DisplayValue;
  readonly name: string;
  /** Whether the author gave the name. */
  readonly labelled: boolean;
}

/** Totals by keys, which a run computes for the report or for each group of one depth. */
export interface Pivot {
  readonly place: string;
  readonly dimensions: readonly Dimension[];
  /** The combinations of dimensions to total by, as in SQL's GROUPING SETS. */
  readonly sets: readonly (readonly number[])[];
  /** False if only the keys are wanted. */
  readonly measured: boolean;
  readonly extent: number;
}

export interface KnownField {
  readonly name: string;
  readonly kind: Kind | undefined;
  /** Whether a mask makes it null for this user. */
  readonly hidden?: boolean;
  /** The fields of its rows, if it was made by `related`. */
  readonly related?: readonly KnownField[];
}

/** A field of a query, or a member of a `related.one` row in one. */
export interface NamedField extends KnownField {
  /** The index of the query's field, and then of each member on the way down. */
  readonly path: readonly number[];
}

/** A subreport, with the fields of its rows if they are related ones. */
export interface SubreportRule {
  readonly report: Report;
  readonly fields: readonly KnownField[] | undefined;
}

export type Fit = "fit" | "fill" | "stretch" | "none";

/** Content that its element works out anew each time its band is filled. layout/fill-context.ts adds the `layOut` method. */
export interface DynamicContent {
  readonly kind: "dynamic";
  /** The width that it needs, if that is fixed. A narrower cell is a fault. */
  readonly width?: number;
  /** Whether it may hold `auto` columns, whose content must be measured before the pages are made. */
  readonly hasAutoColumns?: boolean;
}

/** What an element puts in its cell. */
export type ContentRule =
  | { readonly kind: "empty"; readonly height: number }
  | { readonly kind: "line"; readonly stroke: Stroke; readonly vertical: boolean }
  | { readonly kind: "value"; readonly shown: DisplayValue }
  | { readonly kind: "grid"; readonly grid: GridRule }
  | DynamicContent;

export interface CellPosition {
  readonly column: number;
  readonly row: number;
  readonly span: number;
  readonly rowSpan: number;
}

/** What bands and elements have in common. */
export interface Styled {
  readonly place: string;
  readonly roles: readonly string[] | undefined;
  readonly visible: Callback<boolean> | undefined;
  readonly style: StylePatch;
  /** The part of the style that depends on the row. */
  readonly restyle: Callback<StylePatch> | undefined;
}

/** A place on the page, in points from its top corner on the side where lines start. */
export interface FixedPlace {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number | undefined;
}

export interface CellRule extends CellPosition, Styled {
  readonly at?: FixedPlace;
  readonly content: ContentRule;
  /** The alignment to use when no style sets one; undefined leaves it to each value. */
  readonly align: Align | undefined;
  readonly link: Callback<Link> | undefined;
  readonly indicators?: Indicators;
  readonly hideRepeats?: boolean;
}

/** Grids that hold the same object are laid out alike. */
export interface GridColumns {
  readonly tracks: readonly Track[];
  readonly gutter: number;
}

export interface GridRule {
  readonly columns: GridColumns;
  readonly rows: number;
  readonly rowGutter: number;
  /** In reading order. Every position is covered. */
  readonly cells: readonly CellRule[];
  /** Set for a table of data: how many of its rows are header and footer. */
  readonly table: { readonly header: number; readonly footer: number; readonly rowHeaders?: boolean } | undefined;
}

/** A band that is bound to the query's fields. Layout fills it once for each place where it prints. */
export interface BandRule extends Styled {
  readonly kind: BandKind;
  /** The depth of its group; `REPORT` for other bands. */
  readonly level: number;
  readonly grid: GridRule;
  /** Whether it is a row of the report's main table. */
  readonly tabular: boolean;
  readonly height: number | undefined;
  readonly canGrow: boolean;
  readonly canShrink: boolean;
  readonly keepTogether: boolean;
  readonly repeat: boolean;
  /** Whether it is a group's footer that looks like a detail row. */
  readonly asRow?: boolean;
  /** Whether it stands at the foot of its page, which it ends. */
  readonly atBottom?: boolean;
  /** Whether it starts a page, at a position. */
  readonly newPage?: Callback<NewPage | null | undefined>;
}

/** A report bound to its query's fields and to a locale. Nothing in it is optional or unchecked. */
export interface Design {
  readonly report: Report;
  readonly title: string;
  readonly conventions: Conventions;
  readonly rightToLeft: boolean;
  /** Where numbers go: to the right, whichever way the text runs. */
  readonly numberAlign: Align;
  /** The query's fields, and after them those of its `related.one` rows. A field's index is one into this list. */
  readonly fields: readonly NamedField[];
  readonly measures: readonly Measure[];
  readonly variables: readonly VariableRule[];
  readonly pivots: readonly Pivot[];
  readonly series: readonly Series[];
  /** For each group, the figure that orders it. */
  readonly groupOrders: readonly (FigureRef | undefined)[];
  readonly tree: TreeRule | undefined;
  readonly subreports: readonly SubreportRule[];
  /** How each group's key is shown. */
  readonly keys: readonly DisplayValue[];
  readonly columns: GridColumns;
  readonly bands: readonly BandRule[];
  /** Closes a report that its limit cut short. */
  readonly limitNotice: BandRule | undefined;
  /** Whether anything needs the rows of a page. */
  readonly pageTotals: boolean;
  /** Set if a Typst template makes the pages. */
  readonly templateFormats: TemplateFormats | undefined;
  translate(text: string): string;
}

/** The aggregate that a value shows, directly or as a variable. */
export function findMeasure(
  ref: ValueRef,
  { measures, variables }: Pick<Design, "measures" | "variables">,
): Measure | undefined {
  if (ref.from === "measure") return measures[ref.index];
  const variable = ref.from === "variable" ? variables[ref.index] : undefined;
  return variable && "measure" in variable ? measures[variable.measure] : undefined;
}

export interface TemplateFormats {
  /** By the name of a field, a variable or a parameter. A field of related rows goes by its path: `lines.price`. */
  readonly formatters: ReadonlyMap<string, Formatter>;
  /** The fields that are masked for this user. */
  readonly masked: ReadonlySet<string>;
}
