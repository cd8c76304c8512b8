// The fields of a query. A Drizzle select and `.rows` name their own, and an SQL file's are asked of its source.
import type { Query, Select } from "../define/query/query.ts";
import { selectByKind } from "../define/selection.ts";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import { type ReadTransaction, StatementError } from "./source.ts";

function fileError(path: string, reason: string, line: number | undefined, cause?: unknown): GreenbarError {
  const problem = { place: path, message: reason, location: `${path}:${line ?? 1}` };
  return new GreenbarError("query-failed", msg("query.file-failed", "The query failed."), {
    problems: [problem],
    cause,
  });
}

/** `names` are those that the source gave for a file's columns. */
export function selectNames(query: Query, names: readonly string[]): Select {
  const fields = names.map((name) => [name, undefined] as const);
  return { query, selection: query.selection ?? selectByKind(fields, query.file?.ordered ?? false) };
}

export async function resolveSelect(query: Query, transaction: ReadTransaction): Promise<Select> {
  if (query.selection) return { query, selection: query.selection };
  const path = query.file?.path ?? "";
  const names = await transaction.nameColumns(query.getSQL()).catch((error) => {
    throw error instanceof StatementError ? fileError(path, error.message, error.line, error.cause) : error;
  });
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined)
    throw fileError(path, `two columns are named ${quote(repeated)}. Give one another name, with as.`, undefined);
  return selectNames(query, names);
}
