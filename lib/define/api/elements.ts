import type { Format } from "../../format/format.ts";
import type { BuiltInFormat, FormatOptions } from "../../format/spec.ts";
import type { ReportBuilder } from "./builder.ts";
import type { Link } from "./drill.ts";
import type {
  Context,
  FieldName,
  FieldValue,
  GroupName,
  NumberFieldName,
  OwnQueryShape,
  PerRow,
  RelatedFieldName,
  RelatedShape,
  Scope,
  Shape,
  VariableName,
} from "./shape.ts";
import type { Border, Color, Columns, Length, Sides, Style } from "./style.ts";
import type { ChartKind, ChartOptions, CrosstabOptions } from "./summaries.ts";
import type { Svg } from "./svg.ts";
import { aggregateMethods, type Input, type NumberCallback } from "./variables.ts";

/** Something that fills a cell. */
export interface Element {
  readonly element: string;
  readonly subject?: unknown;
  readonly options: object;
}

/** Cells fill a row from its start and go on in the next. `null` leaves one empty. */
export type Cells = readonly (Element | null)[];

/** A format's name, the result of `format()`, or its options inline. */
export type FormatChoice<Value, Row> = BuiltInFormat | (string & {}) | Format<Value, Row> | FormatOptions<Value, Row>;

export interface ElementOptions<S extends Shape> {
  /** Counted from 0. Default: the next free one. */
  column?: number;
  /** Counted from 0, within the band or the container. */
  row?: number;
  span?: number;
  rowSpan?: number;
  /** A hidden element leaves its cell empty. */
  visible?: PerRow<S, boolean>;
  /** Shows it only to users with one of these. To keep a field out of the exports too, mask it. */
  roles?: readonly string[];
  style?: PerRow<S, Style | undefined>;
  link?: PerRow<S, Link>;
}

export interface TextOptions<S extends Shape> extends ElementOptions<S> {
  /** Default: the run's. */
  locale?: string;
  /** Default: the run's. */
  timeZone?: string;
}

export interface ValueOptions<S extends Shape, Value = unknown> extends TextOptions<S> {
  // biome-ignore lint/suspicious/noExplicitAny: where the value's type is not known, any format will do
  format?: FormatChoice<unknown extends Value ? any : NonNullable<Value>, S["row"]>;
  /** Shown in place of null. Default: nothing. */
  ifNull?: string;
}

export interface LabelOptions<S extends Shape> extends TextOptions<S> {
  /** More placeholders: each is a callback, or an element that shows a value. */
  values?: Record<string, Element | ((context: Context<S>) => unknown)>;
}

export interface AggregateOptions<S extends Shape> extends ValueOptions<S> {
  /** Default: the band's own scope, which is its group, its page or the report. */
  over?: Scope<S>;
}

export interface ImageOptions<S extends Shape> extends ElementOptions<S> {
  /** Default: the cell's. */
  width?: Length;
  /** Default: what the image's proportions give. */
  height?: Length;
  /** `fit` shows it whole, `fill` crops it, `stretch` distorts it, `none` keeps its own size. Default: `fit`. */
  fit?: "fit" | "fill" | "stretch" | "none";
  /** For readers who cannot see it. Without one, it counts as decoration. */
  alt?: PerRow<S, string>;
}

export interface ContainerOptions<S extends Shape> extends ElementOptions<S> {
  /** The space between cells. */
  gutter?: Length | { column?: Length; row?: Length };
  /** The padding of each cell. */
  inset?: Sides;
  /** The background of each cell. */
  fill?: Color | ((column: number, row: number) => Color | undefined);
  /** The border of each cell. */
  stroke?: Border;
}

export interface TileOptions<S extends Shape> extends ElementOptions<S> {
  /** A line below the figure: a label's text, or an element. */
  note?: string | Element;
}

export interface BarcodeOptions<S extends Shape> extends ElementOptions<S> {
  /** With the blank margin that scanners need. Default: 72 points for a QR code, else 130. */
  width?: Length;
  /** Default: a square for a QR code, else 32 points. */
  height?: Length;
  /** Prints the value below it. Default: true, except for a QR code. */
  text?: boolean;
  /** Default: the value. */
  alt?: PerRow<S, string>;
}

export interface CustomOptions<S extends Shape> extends ElementOptions<S> {
  width: Length;
  height: Length;
  /** For readers who cannot see it. Without one, it counts as decoration. */
  alt?: PerRow<S, string>;
}

/** What a custom element is drawn on. It is measured in points, from its top left corner. */
export interface Canvas {
  readonly width: number;
  readonly height: number;
  /** The theme's. */
  readonly colors: { readonly text: string; readonly accent: string; readonly muted: string; readonly rule: string };
}

/** Takes a builder, and returns it with bands or a table. */
type Subreport<From extends Shape> = (builder: ReportBuilder<From>) => object;

export interface ElementFactory<S extends Shape> {
  /** Fixed text, translated if a message file has it. `{name}` shows a field, variable, group key or parameter. */
  label(text: string, options?: LabelOptions<S>): Element;
  field<Name extends FieldName<S>>(name: Name, options?: ValueOptions<S, FieldValue<S, Name>>): Element;
  expression<Value>(compute: (context: Context<S>) => Value, options?: ValueOptions<S, NoInfer<Value>>): Element;
  /** The running value at this spot: after the row in a detail band, before the first row in a header. */
  variable<Name extends VariableName<S>>(name: Name, options?: ValueOptions<S, S["vars"][Name]>): Element;
  /** The key of a group that this band is in. */
  key(group: GroupName<S>, options?: ValueOptions<S>): Element;
  /** The parameters that the report was run with, on one line. */
  parameters(options?: ElementOptions<S>): Element;

  /** The finished sum, in a header too. So it is with the other aggregates. */
  sum(of: NumberFieldName<S> | NumberCallback<S>, options?: AggregateOptions<S>): Element;
  count(options?: AggregateOptions<S>): Element;
  count(of: Input<S>, options?: AggregateOptions<S>): Element;
  countDistinct(of: Input<S>, options?: AggregateOptions<S>): Element;
  average(of: NumberFieldName<S> | NumberCallback<S>, options?: AggregateOptions<S>): Element;
  min(of: Input<S>, options?: AggregateOptions<S>): Element;
  max(of: Input<S>, options?: AggregateOptions<S>): Element;
  first(of: Input<S>, options?: AggregateOptions<S>): Element;
  last(of: Input<S>, options?: AggregateOptions<S>): Element;
  median(of: NumberFieldName<S> | NumberCallback<S>, options?: AggregateOptions<S>): Element;
  percentile(of: NumberFieldName<S> | NumberCallback<S>, fraction: number, options?: AggregateOptions<S>): Element;
  standardDeviation(
    of: NumberFieldName<S> | NumberCallback<S>,
    options?: AggregateOptions<S> & { population?: boolean },
  ): Element;
  /** This row's part of its group's sum, or this group's part of the enclosing one's, as a percentage. */
  share(of: NumberFieldName<S> | NumberCallback<S>, options?: AggregateOptions<S>): Element;
  /** How many standard deviations this row lies from its group's average. */
  zScore(of: NumberFieldName<S> | NumberCallback<S>, options?: AggregateOptions<S> & { population?: boolean }): Element;

  /** A label that links to an address. */
  link(text: string, address: PerRow<S, Link>, options?: LabelOptions<S>): Element;
  /** A file in the project, or a `bytea` value: PNG, JPEG, GIF, WebP or SVG. */
  image(
    source: string | { field: FieldName<S> } | ((context: Context<S>) => Uint8Array | null),
    options?: ImageOptions<S>,
  ): Element;
  /** The theme's logo, if it has one. */
  logo(options?: ImageOptions<S>): Element;
  line(options?: ElementOptions<S> & { thickness?: Length; color?: Color; vertical?: boolean }): Element;
  /** A rectangle, drawn by its style's border and background. Default: a hairline, one line high. */
  box(options?: ElementOptions<S> & { height?: Length }): Element;
  empty(options?: ElementOptions<S>): Element;

  /** A key figure with its name. */
  tile(label: string, value: Element, options?: TileOptions<S>): Element;
  barcode(
    kind: "qr" | "code128" | "ean13",
    value: FieldName<S> | ((context: Context<S>) => string | null),
    options?: BarcodeOptions<S>,
  ): Element;
  /** Shapes of your own, made with the `svg` tag. Null leaves the cell empty. */
  custom(draw: (context: Context<S>, canvas: Canvas) => Svg | null, options: CustomOptions<S>): Element;
  /** Drawn from the rows of the band's own scope. For other rows, put it in a subreport. */
  chart<Kind extends ChartKind>(kind: Kind, options: ChartOptions<S>[Kind]): Element;
  /** Totals of the rows of the band's own scope, by row and column groups. */
  crosstab(options: CrosstabOptions<S>): Element;
  /** A report over this row's related rows. */
  subreport<Name extends RelatedFieldName<S>>(
    field: Name,
    define: Subreport<RelatedShape<S, Name>>,
    options?: Omit<ElementOptions<S>, "link">,
  ): Element;
  /** A report with a query of its own, which runs once, in the same snapshot. */
  subreport(define: Subreport<OwnQueryShape<S>>, options?: Omit<ElementOptions<S>, "link">): Element;

  /** Lays cells out in columns. Default: one column for each. */
  grid(cells: Cells, options?: ContainerOptions<S> & { columns?: Columns }): Element;
  /** Puts cells below each other, or side by side at their natural widths. */
  stack(cells: Cells, options?: ContainerOptions<S> & { direction?: "vertical" | "horizontal" }): Element;
  /** A table of data. Its header is repeated if it goes on over a page break. */
  table(
    parts: { header?: Cells; rows: readonly Cells[]; footer?: Cells },
    options?: ContainerOptions<S> & { columns?: Columns },
  ): Element;
}

/** The elements that show a value, but for the aggregates. */
export const READINGS: readonly string[] = ["field", "expression", "variable", "key", "share", "zScore"];

const of =
  (element: string) =>
  (subject: unknown, options: object = {}): Element => ({ element, subject, options });

const bare =
  (element: string) =>
  (options: object = {}): Element => ({ element, options });

export const elementFactory = {
  ...aggregateMethods((method, subject, options) => of(method)(subject, options)),
  ...Object.fromEntries(
    [...READINGS, "label", "image", "chart", "custom", "grid", "stack", "table"].map((name) => [name, of(name)]),
  ),
  ...Object.fromEntries(["parameters", "logo", "line", "box", "empty", "crosstab"].map((name) => [name, bare(name)])),
  link: (text: string, link: unknown, options?: object): Element => of("label")(text, { ...options, link }),
  tile: (label: string, value: Element, options?: object): Element => of("tile")({ label, value }, options),
  barcode: (symbology: string, value: unknown, options?: object): Element =>
    of("barcode")({ symbology, value }, options),
  subreport: (first: unknown, second?: object, third?: object): Element =>
    typeof first === "string"
      ? of("subreport")({ field: first, define: second }, third)
      : of("subreport")({ define: first }, second),
} as ElementFactory<Shape>;
