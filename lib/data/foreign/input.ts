// A foreign database as an input. Scopes, filters and the limit go into its own SQL, where its indexes serve them.

import type { SQL } from "drizzle-orm";
import { printSql } from "../../define/selection.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { quote } from "../../errors/hints.ts";
import { msg } from "../../errors/message.ts";
import { queryFailedError } from "../query-failed.ts";
import { type ReadRequest, type SourceConfig, StatementError } from "../source.ts";
import type { Input, InputRows, InputSession } from "../staging/input.ts";
import type { Statement } from "../statement.ts";
import type { ForeignDatabase, ResultColumn } from "./database.ts";
import { traceLineage } from "./lineage/trace.ts";
import { type PrintContext, printForeign } from "./print.ts";
import { createRelatedType } from "./related.ts";
import { ForeignSession } from "./session.ts";
import { wrapSelect } from "./wrap-select.ts";

/** A masked value exists only in the staging database, so a filter that reads one is applied there. */
function readsMaskedField(filter: SQL, masks: readonly unknown[]): boolean {
  if (!filter || masks.every((mask) => !mask)) return false;
  const mentions = printSql(filter).sql.matchAll(/\bselected\.c(\d+)/g);
  return Array.from(mentions).some(([, index]) => masks[Number(index)]);
}

function describeOrFail(session: ForeignSession, text: string): Promise<ResultColumn[]> {
  return session.describe(text).catch((error) => {
    throw error instanceof StatementError ? queryFailedError(error.message, error.cause) : error;
  });
}

async function readStatement(
  { plan, selection, hidden }: Statement,
  maxRows: number | undefined,
  session: ForeignSession,
  context: PrintContext,
  debug: ReadRequest["debug"],
): Promise<InputRows> {
  const { dialect } = context;
  const select = printForeign(plan.select, context);
  const described = await describeOrFail(session, select);
  const fields = selection.fields.map(({ name, decoder }, index) => ({
    name,
    type: decoder.related ? createRelatedType(decoder, dialect) : (described[index] as ResultColumn).toType(decoder),
  }));

  const { scopes = [], masks = [] } = plan.access ?? {};
  const stagedFilters = plan.filters.filter((filter) => readsMaskedField(filter, masks));
  const ownFilters = plan.filters.filter((filter) => !stagedFilters.includes(filter));
  const print = (condition: SQL) => printForeign(condition, { ...context, fields });
  const text = wrapSelect(dialect, {
    select,
    names: described.map(({ name }) => name),
    access: fields.map(({ name }, index) => {
      if (hidden.includes(name)) return "hidden";
      return masks[index] ? "masked" : "open";
    }),
    scopes: scopes.map(print),
    filters: ownFilters.map(print),
    limit: stagedFilters.length === 0 || maxRows === 0 ? maxRows : undefined,
  });
  debug?.(text);
  // A fault in a condition is told in full this way, where an error while reading rows may have to be withheld.
  if (scopes.length + ownFilters.length > 0) await describeOrFail(session, text);
  return {
    columns: fields.map(({ type }) => type),
    scopes: [],
    filters: stagedFilters,
    batches: (size) => session.batches(text, size),
  };
}

/** Row policies that rest on these settings would not be in force, so no rows are read without them. */
function refuseSettings({ viewer }: ReadRequest, name: string): void {
  if (Object.keys(viewer.settings(name)).length === 0) return;
  throw new GreenbarError(
    "invalid-project",
    msg(
      "database.no-settings",
      "The config's transaction gives a role or settings for the source {name}, and only PostgreSQL takes those. Return nothing for it.",
      { name: quote(name) },
    ),
  );
}

export function createForeignInput(database: ForeignDatabase, { name, casing }: SourceConfig): Input {
  const open = (request: ReadRequest): InputSession => {
    refuseSettings(request, name);
    const session = new ForeignSession(database, request);
    const context = { dialect: database.dialect, casing, timeZone: request.timeZone };
    return {
      async nameColumns(select) {
        const columns = await session.describe(printForeign(select, context));
        return columns.map((column) => column.name);
      },
      lineage: async (probe) => traceLineage(printForeign(probe, context), database.dialect.name, session.catalog),
      read: (statement, maxRows) => readStatement(statement, maxRows, session, context, request.debug),
      close: session.close,
    };
  };
  return { hasOwnDialect: true, open };
}
