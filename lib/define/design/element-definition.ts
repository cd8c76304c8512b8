// The interface through which a design knows elements. Each folder of lib/elements/ implements it.
import * as v from "valibot";
import { quote } from "../../errors/hints.ts";
import type { OptionsSchema } from "../../schema/options.ts";
import { parse } from "../../schema/parse.ts";
import type { Kind as ValueKind } from "../../value/kind.ts";
import type { BandKind } from "../api/bands.ts";
import type { Element, ElementKind, ElementMethods } from "../api/elements.ts";
import type { StylePatch } from "../computed-style.ts";
import type { Diagnostics } from "../diagnostics.ts";
import type { Binder } from "./binder.ts";
import type { ContentRule, TotalScope, ValueRef } from "./model.ts";

/** The band that an element is in. */
export interface EnclosingBand {
  readonly kind: BandKind;
  /** The rows that its aggregates cover unless they say otherwise. */
  readonly extent: TotalScope;
}

export interface BindContext {
  readonly binder: Binder;
  readonly band: EnclosingBand;
  /** Notes faults at the element. An error that is thrown is noted there too. */
  readonly diagnostics: Diagnostics;
  /** The most that the element can be wide, in points. */
  readonly available: number;
  /** Set for a figure of a chart or crosstab, whose aggregates cover the rows of one mark or cell. */
  readonly inPivot?: boolean;
  /** Set for a figure of a crosstab, whose cells can be compared along its rows and columns. */
  readonly hasAxes?: boolean;
}

/** A value that has been found, but has no format yet. */
export interface ResolvedValue {
  readonly ref: ValueRef;
  readonly kind?: ValueKind;
  /** The format to use when the element names none. */
  readonly format?: unknown;
}

/** All that Greenbar knows of one kind of element. It has `bind`, `expand` or both. */
export interface ElementDefinition<Kind extends ElementKind> extends ElementMethods<Kind> {
  /** What messages call the element. Default: its kind. */
  describe?(element: Element<Kind>): string;
  /** Rewrites the element as another, such as a stack of several. That one is then bound in its place. */
  expand?(element: Element<Kind>, context: BindContext): Element;
  /** The style beneath the author's. Default: a cell's padding, and the accent colour if it has a link. */
  defaultStyle?(binder: Binder): StylePatch;
  /** Checks the options, resolves the names, and says what goes in the cell. */
  bind?(element: Element<Kind>, context: BindContext): ContentRule;
  /** For an element that shows one value, so that a label, a chart or a crosstab can show that value too. */
  resolveValue?(element: Element<Kind>, context: BindContext): ResolvedValue;
  /** Its value belongs to one row, so it cannot be a figure of a chart or crosstab. */
  readonly singleRow?: boolean;
  /** It applies its `link` option itself, rather than have its whole cell linked. */
  readonly handlesLink?: boolean;
}

/** An element's definition, without the methods that differ from kind to kind. */
type AnyDefinition = Omit<ElementDefinition<ElementKind>, "methods">;

export function isElement(value: unknown, { report }: Binder): value is Element {
  const kind = (value as Partial<Element> | null | undefined)?.kind;
  return typeof kind === "string" && Object.hasOwn(report.projectContext.elements, kind);
}

export function getDefinition({ kind }: Element, { report }: Binder): AnyDefinition {
  // A report cannot name this type, which mentions the report. lib/elements/elements.ts holds the registry to it.
  return report.projectContext.elements[kind] as AnyDefinition;
}

export function describeElement(element: Element, binder: Binder): string {
  return getDefinition(element, binder).describe?.(element) ?? element.kind;
}

/** A method with its argument, if that is a text: `sum "total"`. */
export function describeCall(method: string, argument: unknown): string {
  return typeof argument === "string" ? `${method} ${quote(argument)}` : method;
}

/**
 * Notes every fault in an element's options, and throws if a value is faulty.
 * After a misspelt key alone it goes on, so that the element's other faults are found too.
 */
export function parseOptions<Entries extends v.ObjectEntries>(
  schema: OptionsSchema<Entries>,
  { options }: Element,
  { diagnostics }: BindContext,
): v.InferOutput<OptionsSchema<Entries>> {
  // The fault that this throws has been noted already, and is listed once.
  return diagnostics.parse(schema, options) ?? parse(v.object(schema.entries), options);
}
