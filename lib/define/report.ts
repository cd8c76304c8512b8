// Makes a Report of a builder's Draft, and checks all that can be checked without knowing the query's fields.
import type { SQL } from "drizzle-orm";
import { quote, suggest } from "../errors/hints.ts";
import { choice, wholeNumberFrom } from "../schema/options.ts";
import { type BandSpec, createBandFactory } from "./api/bands.ts";
import type { Draft, Method } from "./api/builder.ts";
import type { Flow } from "./api/flow-schema.ts";
import { type Param, param } from "./api/param.ts";
import { reportOptionsSchema } from "./api/report-schema.ts";
import type { Columns } from "./api/style.ts";
import type { TableSpec } from "./api/table.ts";
import { type TreeSpec, treeSchema } from "./api/tree-schema.ts";
import type { RowScope } from "./api/user.ts";
import { type Variable, variableFactory } from "./api/variables.ts";
import { BuilderCalls } from "./builder-calls.ts";
import type { Diagnostics } from "./diagnostics.ts";
import { defineFlow } from "./flow.ts";
import { defineGroups, type Group } from "./group.ts";
import type { Mask } from "./mask.ts";
import { defineMasks } from "./mask.ts";
import { getOrigin, type Origin, withOrigins } from "./origin.ts";
import { defineParameter, type Parameter, type ParameterContext } from "./params/parameter.ts";
import { definePdfExtras, type PdfExtras } from "./pdf-extras.ts";
import { defineQuery } from "./query/define-query.ts";
import type { QueryFunction } from "./query/query.ts";
import { CODE_SOURCE, defineRowsQuery } from "./query/rows.ts";
import type { DeclaredSource } from "./query/select-builder.ts";
import { defineSettings, type ProjectContext, type Settings } from "./settings.ts";
import { defineTemplate, type Template } from "./template.ts";

export const DEFAULT_SOURCE = "default";

/** A report as loaded. Its variables and bands are still as written: they are bound to the query's fields in a Design. */
export interface Report extends Settings, PdfExtras {
  readonly id: string;
  readonly title: string;
  readonly description: string | undefined;
  readonly category: string | undefined;
  /** Where its rows come from: one of the project's sources, or `CODE_SOURCE`. */
  readonly source: string;
  /** The source of its option lists and subreports, unless they name another. */
  readonly defaultSource: string;
  readonly watermark: string | undefined;
  readonly contents: boolean;
  readonly parameters: readonly Parameter[];
  /** Undefined for a subreport over related rows. */
  readonly query: QueryFunction | undefined;
  readonly roles: readonly string[] | undefined;
  readonly public: boolean;
  readonly scopes: readonly RowScope<object>[];
  /** Whether it, or a report that it is part of, has a scope. */
  readonly scoped: boolean;
  readonly masks: readonly Mask[];
  readonly nested: boolean;
  /** How many containers and subreports it is in. */
  readonly depth: number;
  readonly filters: readonly { readonly name: string; condition(row: object, value: unknown): SQL | undefined }[];
  readonly limit: number | undefined;
  readonly groups: readonly Group[];
  readonly tree: TreeSpec | undefined;
  readonly variables: readonly (readonly [string, Variable])[];
  readonly columns: Columns | undefined;
  readonly flow: Flow | undefined;
  readonly bands: readonly BandSpec[];
  readonly table: TableSpec | undefined;
  /** The author's own Typst, which makes the pages in place of the bands. */
  readonly template: Template | undefined;
  readonly projectContext: ProjectContext;
  /** Where a method was called, for a name if it takes one; without a method, where the report starts. */
  findOrigin(method?: Method, name?: string): Origin | undefined;
}

/** What a subreport takes from the report that it is in. */
type Parent = Settings & Pick<Report, "parameters" | "defaultSource" | "scoped" | "depth">;

const NEEDS_SCOPE =
  "the report is scoped, so this query needs a scope too. If all may see all of it, say so with () => true.";

const rowLimitSchema = wholeNumberFrom(1, "limit");

function parseSource(
  name: string | undefined,
  { sources }: ProjectContext,
  diagnostics: Diagnostics,
): string | undefined {
  return name === undefined ? undefined : diagnostics.parse(choice([...sources.keys()], "source"), name);
}

/** An unknown name has been reported already. The default source stands in for it, so that checking can go on. */
function findSource(name: string, { sources }: ProjectContext): DeclaredSource {
  return sources.get(name) ?? (sources.get(DEFAULT_SOURCE) as DeclaredSource);
}

function defineParameters(
  calls: BuilderCalls,
  source: string,
  { conventions }: Settings,
  projectContext: ProjectContext,
): Parameter[] {
  const parameters: Parameter[] = [];
  const context: ParameterContext = {
    ...conventions,
    now: new Date(),
    source,
    // A list can use only the parameters before its own.
    defineOptionsQuery: (options, name, at) => defineQuery(options, findSource(name, projectContext), parameters, at),
  };
  for (const [name, given] of calls.results<Record<string, Param>>("params", param).flatMap(Object.entries)) {
    calls.setParamOrigin(name, getOrigin(given));
    const at = calls.at("params", name);
    const parameter = at.attempt(() => defineParameter(name, given, context, at));
    parseSource(parameter?.source, projectContext, at);
    if (parameter) parameters.push(parameter);
  }
  return parameters;
}

/** The query that `.query` or `.rows` gives. Only a subreport over related rows has neither. */
function defineOwnQuery(
  calls: BuilderCalls,
  source: DeclaredSource,
  parameters: readonly Parameter[],
  diagnostics: Diagnostics,
): QueryFunction | undefined {
  const given = calls.single("query");
  const [rowsCall, another] = calls.all<[unknown, unknown]>("rows");
  if (rowsCall) {
    const [fields, rows] = rowsCall;
    const at = diagnostics.at("rows").from(calls.origin("rows"));
    if (another || calls.has("query")) at.fault("a report has one .query or one .rows.");
    return defineRowsQuery(fields, rows, at);
  }
  const query = defineQuery(given, source, parameters, diagnostics.at("query"));
  if (!query) diagnostics.fault("a report needs a .query, given as a function or an SQL file, or else .rows.");
  return query;
}

function defineFilters(calls: BuilderCalls, parameterNames: readonly string[]): Report["filters"] {
  return calls.all<[string, Report["filters"][number]["condition"]]>("filter").map(([name, condition]) => {
    if (!parameterNames.includes(name))
      calls.at("filter", name).fault(`no such parameter.${suggest(name, parameterNames)}`);
    return { name, condition };
  });
}

function checkGroupLevels(
  groups: readonly Group[],
  calls: BuilderCalls,
  { limits }: Settings,
  isSubreport: boolean,
): void {
  for (const [level, { name, burst }] of groups.entries()) {
    const at = calls.at("groupBy", name);
    if (burst && (level > 0 || isSubreport)) at.fault("only a report's outermost group can be burst.");
    if (level === limits.nesting) at.fault(`groups are nested more than ${level} deep. Raise limits.nesting.`);
  }
}

function defineTable(calls: BuilderCalls): TableSpec | undefined {
  const columns = calls.single<TableSpec["columns"]>("table");
  const [, options = {}] = calls.all<[unknown, TableSpec["options"]?]>("table")[0] ?? [];
  return calls.has("table") ? { columns, options } : undefined;
}

/** Without a scope, a parameter's options would show values from rows that the report's scope hides. */
function checkOptionsAreScoped(parameters: readonly Parameter[], calls: BuilderCalls): void {
  for (const { name, options, scope } of parameters) {
    if (typeof options === "function" && !scope) calls.at("params", name).at("options").fault(NEEDS_SCOPE);
  }
}

function defineTree(calls: BuilderCalls, hasRelatedRows: boolean, diagnostics: Diagnostics): TreeSpec | undefined {
  if (!calls.has("tree")) return undefined;
  const at = diagnostics.at("tree").from(calls.origin("tree"));
  const tree = at.parse(treeSchema, calls.single("tree") ?? {});
  if (tree && hasRelatedRows) at.fault("a tree needs a query of its own, and not related rows.");
  return tree;
}

function checkLayoutCalls(calls: BuilderCalls, diagnostics: Diagnostics): void {
  const hasTable = calls.has("table");
  if (!hasTable && !calls.has("bands") && !calls.has("typst")) diagnostics.fault("a report needs .table or .bands.");
  if (hasTable && calls.has("columns")) diagnostics.fault(".table makes its own columns; give each a width there.");
}

/** For a report that asks for a table of contents. */
function checkContents(groups: readonly Group[], template: Template | undefined, at: Diagnostics): void {
  if (template) at.fault("a template makes its own contents, with #outline().");
  else if (!groups.some(({ bookmark }) => bookmark)) at.fault("a table of contents needs a group with bookmarks.");
}

function checkUnique(names: readonly string[], diagnostics: Diagnostics): void {
  for (const name of names.filter((name, index) => names.indexOf(name) < index))
    diagnostics.at(quote(name)).fault("the name is used twice.");
}

function inheritSettings({ conventions, theme, paper, formats, onError, cache, limits }: Parent): Settings {
  return { conventions, theme, paper, formats, onError, cache, limits };
}

/** Faults are noted in `outer`. `related` is for a subreport whose rows are a field of its parent's, and not a query's. */
export function defineReport(
  id: string,
  draft: Draft,
  projectContext: ProjectContext,
  outer: Diagnostics,
  { parent, related = false }: { parent?: Parent; related?: boolean } = {},
): Report {
  const isSubreport = parent !== undefined;
  const origin = parent ? undefined : draft.origin;
  const diagnostics = outer.from(origin);
  const calls = new BuilderCalls(draft.calls, diagnostics);

  const options = diagnostics.parseOptions(reportOptionsSchema, draft.options);
  const settings = parent ? inheritSettings(parent) : defineSettings(draft.options, projectContext, diagnostics);
  const source = parseSource(options.source, projectContext, diagnostics) ?? parent?.defaultSource ?? DEFAULT_SOURCE;

  const parameters = parent?.parameters ?? defineParameters(calls, source, settings, projectContext);
  const parameterNames = parameters.map(({ name }) => name);
  const filters = defineFilters(calls, parameterNames);
  const groups = defineGroups(calls);
  const groupNames = groups.map(({ name }) => name);
  const variables = calls
    .results<Record<string, Variable>>("variables", withOrigins(variableFactory))
    .flatMap((record) => Object.entries(record));
  const variableNames = variables.map(([name]) => name);
  checkGroupLevels(groups, calls, settings, isSubreport);
  checkUnique(parameterNames, diagnostics.at("params"));
  checkUnique(groupNames, diagnostics.at("groupBy"));
  checkUnique(variableNames, diagnostics.at("variables"));

  const query = related
    ? undefined
    : defineOwnQuery(calls, findSource(source, projectContext), parameters, diagnostics);
  const table = defineTable(calls);
  const template = defineTemplate(calls, projectContext, isSubreport, diagnostics);
  checkLayoutCalls(calls, diagnostics);
  if (template && (draft.options.page?.background || draft.options.page?.laterBackground))
    diagnostics.at("page").fault("a template draws its own background, with #set page(background: …).");
  if (options.pdf.contents) checkContents(groups, template, diagnostics.at("pdf"));

  const scopes = calls.all<[RowScope<object>]>("scope").map(([condition]) => condition);
  const scoped = scopes.length > 0 || (parent?.scoped ?? false);
  if (parent?.scoped && !related && scopes.length === 0) diagnostics.fault(NEEDS_SCOPE);
  if (scoped && !parent) checkOptionsAreScoped(parameters, calls);
  const masks = defineMasks(calls);
  const maskedFields = masks.map(({ field }) => field);
  checkUnique(maskedFields, diagnostics.at("mask"));
  if (options.public && options.roles) diagnostics.fault("a public report cannot be limited to roles.");

  const tree = defineTree(calls, related, diagnostics);

  const limit = calls.single("limit");
  return Object.freeze({
    roles: options.roles,
    public: options.public,
    scopes,
    scoped,
    masks,
    ...settings,
    id,
    title: options.title ?? id,
    description: options.description,
    category: options.category,
    source: calls.has("rows") ? CODE_SOURCE : source,
    defaultSource: source,
    watermark: options.watermark,
    contents: options.pdf.contents,
    ...definePdfExtras(calls, options.pdf, isSubreport, diagnostics),
    parameters,
    query,
    nested: isSubreport,
    depth: parent?.depth ?? 0,
    filters,
    limit: limit === undefined ? undefined : diagnostics.from(calls.origin("limit")).parse(rowLimitSchema, limit),
    groups,
    tree,
    variables,
    columns: calls.single<Columns>("columns"),
    flow: defineFlow(calls, settings.paper, isSubreport, diagnostics),
    bands: calls.results<BandSpec[]>("bands", withOrigins(createBandFactory(projectContext.elements))).flat(),
    table,
    template,
    projectContext,
    findOrigin: (method?: Method, name?: string) => (method ? calls.origin(method, name) : origin),
  });
}
