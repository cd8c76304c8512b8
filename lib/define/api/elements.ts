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
  /** The distance from the paper's left edge, or in a right-to-left report from its right. */
  x: Length;
  /** The distance from the paper's top edge. */
  y: Length;
  /** How wide the element is. Default: up to the margin. */
  width?: Length;
  /** The least height, for borders and `verticalAlign`. Default: that of the content. */
  height?: Length;
}

/** The options of every element: where its cell is, who sees it, and how it looks. */
export interface CellOptions<S extends Shape> {
  /** The column that it starts in, counted from 0. Default: the next free one. */
  column?: number;
  /**
   * The row that it starts in, counted from 0 within the band or the container. Default: where the cell before it is.
   */
  row?: number;
  /** How many columns it covers. Default: 1. */
  span?: number;
  /** How many rows it covers. Default: 1. */
  rowSpan?: number;
  /** On paper, puts it at a fixed place on its band's page. On screen and in Excel it stays in its cell. */
  at?: PagePlace;
  /** If false, its cell stays empty. A function decides for each row. Default: true. */
  visible?: PerRow<S, boolean>;
  /** Shows it only to users with one of these. To keep a field out of the exports too, mask it. */
  roles?: readonly string[];
  /** How it looks, or a function that says so for each row. Text properties are inherited from its band. */
  style?: PerRow<S, Style | undefined>;
}

export interface ElementOptions<S extends Shape> extends CellOptions<S> {
  /** Where it leads: an `http`, `https`, `mailto` or `tel` address, or the result of `drill`. Null is no link. */
  link?: PerRow<S, Link>;
}

export interface TextOptions<S extends Shape> extends ElementOptions<S> {
  /** The language tag that this element is written for. Default: the run's. */
  locale?: string;
  /** The IANA name of the zone that this element shows instants in. Default: the run's. */
  timeZone?: string;
}

export interface ValueOptions<S extends Shape, Value = unknown> extends TextOptions<S>, IndicatorOptions<S> {
  /**
   * How the value is written: a name such as `currency`, the result of `format()`, or its options. Default: as suits
   * its kind.
   */
  // biome-ignore lint/suspicious/noExplicitAny: where the value's type is not known, any format will do
  format?: FormatChoice<unknown extends Value ? any : NonNullable<Value>, S["row"]>;
  /** Shown in place of null. Default: nothing. */
  ifNull?: string;
  /**
   * Hides a value that is the same as the one above it, except at the start of a group, a page or a part of the screen.
   * Default: false.
   */
  hideRepeats?: boolean;
}
