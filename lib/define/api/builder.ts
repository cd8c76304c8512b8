// `report()` and its chain of methods. They only record their calls, as a Draft, which is checked when the project loads it.
import type { SQL, SQLWrapper } from "drizzle-orm";
import type { InferInput } from "valibot";
import { captureCaller, type Origin } from "../origin.ts";
import type { Attachment, MakeAttachment } from "./attachments.ts";
import type { BandFactory, BandSpec } from "./bands.ts";
import type { QueryContext } from "./database.ts";
import type { FormatChoice } from "./elements.ts";
import type { FieldKinds, KindsShape, RowFields, Rows, RowsContext } from "./field-kinds.ts";
import type { FlowOptions } from "./flow-schema.ts";
import type { By, ByPeriod, GroupOptions } from "./group.ts";
import type { MaskOptions } from "./mask-schema.ts";
import type { Param, ParamFactory, ValuesOf } from "./param.ts";
import type { onErrorSchema, pdfStandardSchema, reportOptionsSchema, SharedOptions } from "./report-schema.ts";
import type { ColumnName, EmptyShape, FieldName, FieldValue, QueryShape, Select, Shape, With } from "./shape.ts";
import type { SqlFile } from "./sql-file.ts";
import type { Columns } from "./style.ts";
import type { TableColumns, TableOptions } from "./table.ts";
import type { treeSchema } from "./tree-schema.ts";
import type { RowScope } from "./user.ts";
import type { Variable, VariableFactory, VarsOf } from "./variables.ts";

export type PdfStandard = InferInput<typeof pdfStandardSchema>;

/** What happens when a cell's callback throws: stop at once, mark the cell and go on, or list every failure. */
export type OnError = InferInput<typeof onErrorSchema>;

/** What `report()` takes. A setting that is left out comes from the project's config, or else has its default. */
export interface ReportOptions extends SharedOptions, InferInput<typeof reportOptionsSchema> {}

export interface TreeOptions<S extends Shape> extends Pick<InferInput<typeof treeSchema>, "lines"> {
  /** Rows with the same id make one line. */
  id: FieldName<S>;
  /** The id of a row's parent, which is null at the top. */
  parent: FieldName<S>;
  /** The field that is indented, and that a computed line's label stands in for. Default: the first text that is shown. */
  indent?: FieldName<S>;
}

export interface TypstOptions<S extends Shape> {
  /** The formats of the texts in `run.formatted`, by field, variable or parameter. A field of related rows goes by its path, as in `"lines.price"`. */
  // biome-ignore lint/suspicious/noExplicitAny: each name has a value of its own type
  formats?: Readonly<Record<string, FormatChoice<any, S["row"]>>>;
}

type WithKey<S extends Shape, Name extends string, Key> = ReportBuilder<
  With<S, { keys: S["keys"] & Record<Name, Key> }>
>;

/** A report as far as it is written. Each call returns a new builder, so several reports can grow from one. */
export interface ReportBuilder<S extends Shape = Shape> {
  /**
   * Declares what the report's form asks for, by name: `{ from: param.date() }`. Given a function, its parameters'
   * options can use the earlier parameters, with their types.
   */
  params<Params extends Record<string, Param>>(
    params: Params | ((param: ParamFactory<S["params"]>) => Params),
  ): ReportBuilder<With<S, { params: S["params"] & ValuesOf<Params> }>>;

  /**
   * Reads the rows with an imported SQL file, in which `:name` binds a parameter. Its order is kept within each group.
   */
  query<Fields extends FieldKinds>(file: SqlFile<Fields>): ReportBuilder<With<S, KindsShape<Fields>>>;
  /** Reads the rows with a Drizzle select. Return it without awaiting it. Its order is kept within each group. */
  query<Query extends Select>(
    build: (context: QueryContext<S["params"]>) => Query,
  ): ReportBuilder<With<S, QueryShape<Query>>>;

  /** In place of a query: rows from your own code, such as an API or a file. Their order is kept within each group. */
  rows<const Fields extends RowFields>(
    fields: Fields,
    rows: NoInfer<Rows<Fields> | ((context: RowsContext<S["params"]>) => Rows<Fields>)>,
  ): ReportBuilder<With<S, KindsShape<Fields>>>;

  /** A condition on the query's rows that applies only when the parameter has a value. */
  filter<Name extends keyof S["params"] & string>(
    param: Name,
    condition: (row: S["columns"], value: NonNullable<S["params"][Name]>) => SQL | undefined,
  ): ReportBuilder<S>;

  /** The rows that a user may see. It always applies, in SQL, before any filter or mask. */
  scope(condition: RowScope<S["columns"]>): ReportBuilder<S>;

  /** Replaces a field's value in SQL, so that filters, groups, totals and callbacks get only what is left of it. */
  mask<Name extends ColumnName<S>>(
    field: Name,
    options?: MaskOptions,
  ): ReportBuilder<With<S, { row: { [Key in keyof S["row"]]: S["row"][Key] | (Key extends Name ? null : never) } }>>;

  /** Keeps the query's first rows, after filters and before grouping. If there were more, the report says so. */
  limit(rows: number): ReportBuilder<S>;

  /** Groups the rows by a field, inside any earlier group. Groups are sorted by their keys. */
  groupBy<Name extends ColumnName<S>>(field: Name, options?: GroupOptions<S>): WithKey<S, Name, FieldValue<S, Name>>;
  /** Groups the rows by the period of a date field, such as its month, inside any earlier group. */
  groupBy<Name extends ColumnName<S>>(
    field: Name,
    options: GroupOptions<S> & ByPeriod,
  ): WithKey<S, Name, string | null>;
  /** Adds a group with a name of its own, for the period of the date that `by` gives. */
  groupBy<Name extends string>(
    name: Name,
    options: GroupOptions<S> & ByPeriod & By<ColumnName<S> | ((row: S["columns"]) => SQLWrapper)>,
  ): WithKey<S, Name, string | null>;
  /** Adds a group with a name of its own, for the field that `by` names. */
  groupBy<Name extends string, Field extends ColumnName<S>>(
    name: Name,
    options: GroupOptions<S> & By<Field>,
  ): WithKey<S, Name, FieldValue<S, Field>>;
  /** Adds a group with a name of its own, for the key that `by` computes in SQL. */
  groupBy<Name extends string, Key>(
    name: Name,
    options: GroupOptions<S> & By<(row: S["columns"]) => SQL<Key>>,
  ): WithKey<S, Name, Key>;

  /** Prints each row below its parent, indented. In a detail band, an aggregate then covers the row's whole branch. */
  tree(options: TreeOptions<S>): ReportBuilder<S>;

  /**
   * Declares running values by name: `(v) => ({ total: v.sum("net") })`. A later call can use those of an earlier one.
   */
  variables<Variables extends Record<string, Variable>>(
    define: (v: VariableFactory<S>) => Variables,
  ): ReportBuilder<With<S, { vars: S["vars"] & VarsOf<Variables> }>>;

  /** The columns that bands share. Default: as many `auto` columns as the widest band needs. */
  columns(columns: Columns): ReportBuilder<S>;

  /** Sets the rows and their groups in several columns on the page. The title, the summary and page bands span them. */
  flow(options: FlowOptions<S>): ReportBuilder<S>;

  /**
   * Lays the report out: `(b) => [b.detail([b.field("name")])]`. Together with `.table`, these bands replace the
   * table's bands of the same kind.
   */
  bands(define: (b: BandFactory<S>) => readonly BandSpec[]): ReportBuilder<S>;

  /** Shorthand for the usual bands: title, headers, details, subtotals, grand total and page numbers. Default: every field. */
  table<Name extends string = never>(columns?: TableColumns<S, Name>, options?: TableOptions): ReportBuilder<S>;

  /** Makes the pages with your own Typst file, which reads the run from `/run.json`. The path starts from this module's folder. */
  typst(file: string, options?: TypstOptions<S>): ReportBuilder<S>;

  /** Attaches files to the PDF. */
  attach(make: MakeAttachment<S, Attachment | readonly Attachment[]>): ReportBuilder<S>;

  /** Makes the PDF a Factur-X (ZUGFeRD) e-invoice, in PDF/A-3b. The callback gives the invoice's XML. */
  facturX(make: MakeAttachment<S, string>): ReportBuilder<S>;
}

export type Method = keyof ReportBuilder;

/** The calls made on a builder, unchecked. Checking waits for the project, so that all faults are found together. */
export interface Draft {
  readonly options: ReportOptions;
  readonly calls: readonly { readonly method: Method; readonly args: readonly unknown[]; readonly origin: Origin }[];
  readonly origin: Origin;
}

const DRAFT = Symbol.for("greenbar.draft");
const METHODS: readonly Method[] = [
  "params",
  "query",
  "rows",
  "filter",
  "scope",
  "mask",
  "limit",
  "groupBy",
  "tree",
  "variables",
  "columns",
  "flow",
  "bands",
  "table",
  "typst",
  "attach",
  "facturX",
];

function builder(draft: Draft): unknown {
  const record = (method: Method) =>
    function call(...args: unknown[]): unknown {
      return builder({ ...draft, calls: [...draft.calls, { method, args, origin: captureCaller(call) }] });
    };
  return Object.freeze({ [DRAFT]: draft, ...Object.fromEntries(METHODS.map((method) => [method, record(method)])) });
}

/** Starts a report. Make it the default export of a file in `reports/`. */
export function report(options: ReportOptions): ReportBuilder<EmptyShape> {
  return builder({ options, calls: [], origin: captureCaller(report) }) as ReportBuilder<EmptyShape>;
}

export function getDraft(value: unknown): Draft | undefined {
  return (value as { [DRAFT]?: Draft } | undefined)?.[DRAFT];
}
