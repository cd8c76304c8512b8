// `b.subreport`: a report inside a cell, over the row's related rows or over a query of its own.
// It has its parent's settings and parameters, and its cell's width for a page.
import { getDraft, type ReportBuilder, report } from "../../define/api/builder.ts";
import type { CellOptions, Element } from "../../define/api/elements.ts";
import type { OwnQueryShape, RelatedFieldName, RelatedShape, Shape } from "../../define/api/shape.ts";
import type { Binder } from "../../define/design/binder.ts";
import { type BindContext, type ElementDefinition, parseOptions } from "../../define/design/element-definition.ts";
import type { DynamicContent, KnownField } from "../../define/design/model.ts";
import { CELL_ENTRIES, OPTIONAL_TEXT } from "../../define/design/schema.ts";
import { defineReport } from "../../define/report.ts";
import { quote } from "../../errors/hints.ts";
import { type EntriesFor, optionsOf } from "../../schema/options.ts";
import { layOutSubreport } from "./layout.ts";
import { standaloneSettings } from "./standalone.ts";

/** Takes a builder, and returns it with bands or a table. */
type DefineSubreport<From extends Shape> = (builder: ReportBuilder<From>) => object;

interface SubreportOptions<S extends Shape> extends CellOptions<S> {
  /** One of the project's sources. Default: the parent's, or for a report from another file, its own. */
  source?: string;
}

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    subreport: { field: string | undefined; define: unknown };
  }
  interface ElementFactory<S extends Shape> {
    /** A report over this row's related rows. */
    subreport<Name extends RelatedFieldName<S>>(
      field: Name,
      define: DefineSubreport<RelatedShape<S, Name>>,
      options?: CellOptions<S>,
    ): Element;
    /** A report with a query of its own, which runs once. All queries on one source read one snapshot. */
    subreport(define: DefineSubreport<OwnQueryShape<S>>, options?: SubreportOptions<S>): Element;
  }
}

const OPTIONS = optionsOf({ ...CELL_ENTRIES, source: OPTIONAL_TEXT } satisfies EntriesFor<SubreportOptions<Shape>>);

/** The builder's methods that make no sense without a query. */
const NEEDS_QUERY = ["query", "rows", "filter", "scope", "mask", "limit", "groupBy"];

/** The fields of the related rows in a field, if the query's fields are known yet. */
function relatedFields(name: string, binder: Binder): readonly KnownField[] | undefined {
  const { index } = binder.field(name);
  if (!binder.fields) return undefined;
  const { related } = binder.fields[index] ?? {};
  if (!related) throw new Error(`${quote(name)} must be made by related.many or related.one.`);
  return related;
}

function bindSubreport(element: Element<"subreport">, context: BindContext): DynamicContent {
  const { source } = parseOptions(OPTIONS, element, context);
  const { binder, diagnostics, available } = context;
  const parent = binder.report;
  const define = element.define as (builder: object) => unknown;
  const blank = report({ title: parent.title });
  const draft = getDraft(define(blank));
  if (!draft) throw new Error("its function must return the builder that it is given.");

  const { field } = element;
  const related = field !== undefined;
  const fields = related ? relatedFields(field, binder) : undefined;
  if (!related && !parent.query)
    throw new Error("a subreport of related rows cannot hold one with a query, which would run for each row.");
  const stray = draft.calls.find(({ method }) => method === "params" || (related && NEEDS_QUERY.includes(method)));
  if (stray) throw new Error(`.${stray.method} does not apply to this subreport.`);
  if (related && source !== undefined) throw new Error("related rows come with their parent's, and have no source.");

  // The function may ignore the builder that it is given, and return a report from another file.
  const isStandalone = draft.options !== getDraft(blank)?.options;
  const settings = isStandalone ? standaloneSettings(draft, parent, diagnostics) : undefined;
  const inherited = { ...parent, ...settings, depth: binder.depth, paper: { ...parent.paper, innerWidth: available } };
  const options = { ...draft.options, source: source ?? draft.options.source };
  const child = defineReport(diagnostics.name, { ...draft, options }, parent.projectContext, diagnostics, {
    parent: inherited,
    related,
  });
  if (child.groups.some((group) => group.restartPageNumbers))
    diagnostics.fault("a subreport has no page numbers of its own to restart. Use newPage.");
  binder.subreports.push({ report: child, fields });

  const fieldIndex = related ? binder.field(field).index : undefined;
  return {
    kind: "dynamic",
    hasAutoColumns: true,
    layOut: (fill, _style, place) => layOutSubreport(child, fieldIndex, fill, place),
  };
}

function create(first: unknown, second?: object, third?: object): Element {
  if (typeof first === "string") return { kind: "subreport", field: first, define: second, options: third ?? {} };
  return { kind: "subreport", field: undefined, define: first, options: second ?? {} };
}

export const subreport: ElementDefinition<"subreport"> = {
  methods: { subreport: create },
  defaultStyle: () => ({}),
  bind: bindSubreport,
};
