// The type declarations of a project's SQL files: asks each file's source for its fields, and says what should be on disk.
import { readdirSync } from "node:fs";
import { basename, join, sep } from "node:path";
import { bindFields } from "../data/fields.ts";
import { listQueries } from "../data/queries.ts";
import { resolveSelect } from "../data/selection.ts";
import { lookUp } from "../data/source.ts";
import { buildStatement, type Params } from "../data/statement.ts";
import { SAMPLE_USER } from "../define/check.ts";
import { Diagnostics } from "../define/diagnostics.ts";
import { usualValues } from "../define/params/sample-values.ts";
import { type QueryFunction, readQuery } from "../define/query/query.ts";
import type { DeclaredSource } from "../define/query/select-builder.ts";
import { defineFileQuery, guessParameters } from "../define/query/sql-file.ts";
import { DEFAULT_SOURCE, type Report } from "../define/report.ts";
import type { Settings } from "../define/settings.ts";
import { readTextFile } from "../project/files.ts";
import type { LoadedProject } from "../project/load-project.ts";
import { readSqlFile } from "../project/sql-files.ts";
import type { Databases } from "./databases.ts";

/** An SQL file, and what it takes to describe it. */
export interface FileUse {
  /** From the project's folder. */
  readonly path: string;
  readonly source: string;
  readonly settings: Settings;
  /** It throws if the file has a fault. */
  buildQuery(): unknown;
}

export interface Declaration {
  /** From the project's folder. */
  readonly path: string;
  readonly text: string;
  readonly state: "missing" | "stale" | "fresh";
}

const NOTHING_APPLIED = { scopes: [], masks: [], filters: [], groups: [], limit: undefined };
const NOBODY = { user: SAMPLE_USER, maskKey: () => "", settings: () => ({}) };

/** The files of a report's query, subreports and option lists. */
export function listFileUses(report: Report): FileUse[] {
  const params: Params = usualValues(report.parameters, { ...report.conventions, now: new Date() });
  const toUse = (query: QueryFunction | undefined, source: string): FileUse[] => {
    if (!query?.file) return [];
    return [
      { path: query.file.path, source, settings: report, buildQuery: () => query({ params, user: SAMPLE_USER }) },
    ];
  };
  return [
    ...listQueries(report, SAMPLE_USER).flatMap(({ report: { query, source } }) => toUse(query, source)),
    ...report.parameters.flatMap(({ options, source }) =>
      typeof options === "function" ? toUse(options, source) : [],
    ),
  ];
}

/** The files under `reports/`, as the default source sees them with null for every parameter. */
export function listFilesOnDisk({ directory, defaults, projectContext }: LoadedProject): FileUse[] {
  const names = readdirSync(join(directory, "reports"), { recursive: true, encoding: "utf8" });
  const paths = names.filter((name) => name.endsWith(".sql")).map((name) => `reports/${name.split(sep).join("/")}`);
  const { dialect } = projectContext.sources.get(DEFAULT_SOURCE) as DeclaredSource;
  return paths.sort().map((path) => ({
    path,
    source: DEFAULT_SOURCE,
    settings: defaults,
    buildQuery() {
      const diagnostics = new Diagnostics(path);
      const file = diagnostics.attempt(() => readSqlFile(join(directory, path), path));
      const query = file && defineFileQuery(file, guessParameters(file, dialect), dialect, diagnostics);
      diagnostics.throwIfAny("invalid-definition", "The file");
      return query?.({ params: {}, user: SAMPLE_USER });
    },
  }));
}

function printDeclaration(path: string, fields: readonly (readonly [string, string])[]): string {
  const key = (name: string) => (/^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name));
  return [
    `// Written by \`greenbar types\`, for ${basename(path)}.`,
    'import type { SqlFile } from "greenbar";',
    "",
    "declare const query: SqlFile<{",
    ...fields.map(([name, kind]) => `  ${key(name)}: "${kind}";`),
    "}>;",
    "export default query;",
    "",
  ].join("\n");
}

/** A project's own formatter may have changed its spaces and punctuation. */
function withoutLayout(text: string): string {
  return text.replace(/[\s"',;]/g, "");
}

/** It reads no rows. */
export async function describeFile(
  use: FileUse,
  { directory }: LoadedProject,
  databases: Databases,
  signal?: AbortSignal,
): Promise<Declaration> {
  const query = readQuery(use.buildQuery());
  const source = await databases.source(use.source);
  const { limits, conventions } = use.settings;
  const request = { viewer: NOBODY, timeZone: conventions.timeZone, limits, signal };
  const fields = await lookUp(source, request, async (transaction) => {
    const select = await resolveSelect(query, transaction);
    const statement = buildStatement(NOTHING_APPLIED, select, source.compiler, {}, NOBODY);
    const { typeIds } = await transaction.prepare(statement, 0);
    return bindFields(source.types, select.selection, typeIds);
  });
  const kinds = fields.map(({ name, kind, untyped }) => [name, untyped ? "unknown" : kind] as const);
  const text = printDeclaration(use.path, kinds);
  const path = `${use.path}.d.ts`;
  const existing = readTextFile(join(directory, path));
  if (existing === undefined) return { path, text, state: "missing" };
  return { path, text, state: withoutLayout(existing) === withoutLayout(text) ? "fresh" : "stale" };
}
