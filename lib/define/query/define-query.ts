// Makes a query of what `.query`, or a parameter's `options`, was given.
import { isSqlFile } from "../api/sql-file.ts";
import type { Diagnostics } from "../diagnostics.ts";
import type { FileParameter } from "./bind-parameter.ts";
import type { QueryFunction } from "./query.ts";
import type { DeclaredSource } from "./select-builder.ts";
import { defineFileQuery } from "./sql-file.ts";

/** Undefined for what is neither a function nor an SQL file. */
export function defineQuery(
  given: unknown,
  { db, dialect }: DeclaredSource,
  parameters: readonly FileParameter[],
  diagnostics: Diagnostics,
): QueryFunction | undefined {
  if (isSqlFile(given)) return defineFileQuery(given, parameters, dialect, diagnostics);
  if (typeof given !== "function") return undefined;
  return ({ params, user }) => given({ db, params, user });
}
