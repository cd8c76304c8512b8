// What an element is to a report's author, and the options that elements share.
// No element is named here: each one in lib/elements/ adds itself to the two empty interfaces, by declaration merging.
import type { Format } from "../../format/format.ts";
import type { BuiltInFormat, FormatOptions } from "../../format/spec.ts";
import type { IndicatorOptions } from "./indicators.ts";
import type { Link } from "./link.ts";
import type { PerRow, Shape } from "./shape.ts";
import type { Length, Style } from "./style.ts";

/** For each kind of element, what its method was given apart from the options. */
// biome-ignore lint/suspicious/noEmptyInterface: each element adds its member
export interface ElementKinds {}

/** The methods of `b` that make elements. */
// biome-ignore lint/suspicious/noEmptyInterface: each element adds its method
// biome-ignore lint/correctness/noUnusedVariables: those methods use the shape
export interface ElementFactory<S extends Shape> {}

export type ElementKind = keyof ElementKinds;

/** Something that fills a cell. It is plain data, whose options are checked when the report is loaded. */
export type Element<Kind extends ElementKind = ElementKind> = {
  [Each in Kind]: { readonly kind: Each; readonly options: object } & Readonly<ElementKinds[Each]>;
}[Kind];

/** The part of an element's definition that `b` is made from. */
export interface ElementMethods<Kind extends ElementKind = never> {
  /** The method that is named after the kind, and any others that make this kind. */
  readonly methods: Pick<ElementFactory<Shape>, Kind & keyof ElementFactory<Shape>> & Partial<ElementFactory<Shape>>;
}

/** The definition of each kind of element. */
export type ElementRegistry = Readonly<Record<ElementKind, ElementMethods>>;

/** Cells fill a row from its start and go on in the next. `null` leaves one empty. */
export type Cells = readonly (Element | null)[];

/** A format's name, the result of `format()`, or its options inline. */
export type FormatChoice<Value, Row> = BuiltInFormat | (string & {}) | Format<Value, Row> | FormatOptions<Value, Row>;

/** A place on the page, measured from the paper's top left corner; in a right-to-left report, from its top right. */
export interface PagePlace {
  x: Length;
  y: Length;
  /** Default: up to the margin. */
  width?: Length;
  /** The least height, for borders and `verticalAlign`. Default: that of the content. */
  height?: Length;
}

/** The options of every element: where its cell is, who sees it, and how it looks. */
export interface CellOptions<S extends Shape> {
  /** Counted from 0. Default: the next free one. */
  column?: number;
  /** Counted from 0, within the band or the container. */
  row?: number;
  span?: number;
  rowSpan?: number;
  /** On paper, puts it at a fixed place on its band's page. On screen and in Excel it stays in its cell. */
  at?: PagePlace;
  /** A hidden element leaves its cell empty. */
  visible?: PerRow<S, boolean>;
  /** Shows it only to users with one of these. To keep a field out of the exports too, mask it. */
  roles?: readonly string[];
  style?: PerRow<S, Style | undefined>;
}

export interface ElementOptions<S extends Shape> extends CellOptions<S> {
  link?: PerRow<S, Link>;
}

export interface TextOptions<S extends Shape> extends ElementOptions<S> {
  /** Default: the run's. */
  locale?: string;
  /** Default: the run's. */
  timeZone?: string;
}

export interface ValueOptions<S extends Shape, Value = unknown> extends TextOptions<S>, IndicatorOptions<S> {
  // biome-ignore lint/suspicious/noExplicitAny: where the value's type is not known, any format will do
  format?: FormatChoice<unknown extends Value ? any : NonNullable<Value>, S["row"]>;
  /** Shown in place of null. Default: nothing. */
  ifNull?: string;
  /** Hides a value that is the same as the one above it, except at the start of a group, a page or a part of the screen. */
  hideRepeats?: boolean;
}
