// The user's database as `init` and `schema` read it, whichever kind it is: read-only, with errors that name their cause.
import type { SQL } from "drizzle-orm";
import type { RawRow } from "../../data/fields.ts";
import type { ForeignDatabase } from "../../data/foreign/database.ts";
import { printForeign } from "../../data/foreign/print.ts";
import { ForeignSession } from "../../data/foreign/session.ts";
import { openForeignDatabase } from "../../data/open-source.ts";
import { openPostgresSource } from "../../data/postgres/source.ts";
import type { Source, SourceConfig } from "../../data/source.ts";
import { toUser } from "../../define/access.ts";
import { DEFAULT_LIMITS } from "../../define/limits.ts";
import type { Dialect } from "../../define/query/tokens.ts";
import { GreenbarError, isGreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import { readPostgresRelations } from "./postgres-catalog.ts";
import type { Relation } from "./relation.ts";

export interface InspectedDatabase {
  readonly dialect: Dialect;
  /** The tables and views that the user may read. */
  readRelations(): Promise<Relation[]>;
  /** For a small result. */
  readRows(query: SQL): Promise<(readonly unknown[])[]>;
  close(): Promise<void>;
}

type Config = Omit<SourceConfig, "staging">;

const LIMITS = { ...DEFAULT_LIMITS, querySeconds: 10 };

/** The rows of a small query, read as a report's are. */
export function readAllRows(source: Source, query: SQL, signal: AbortSignal): Promise<RawRow[]> {
  const viewer = { user: toUser(), maskKey: () => "", settings: () => ({}) };
  const request = { timeZone: "UTC", limits: LIMITS, viewer, discreet: () => false, signal };
  return source.read(request, async (transaction) => {
    const rows: RawRow[] = [];
    for await (const batch of transaction.batches(source.bind(query), 1000)) rows.push(...batch);
    return rows;
  });
}

export function inspectPostgres(source: Source, signal: AbortSignal): InspectedDatabase {
  const readRows = (query: SQL) => readAllRows(source, query, signal);
  return {
    dialect: "postgres",
    readRelations: () => readPostgresRelations(readRows),
    readRows,
    close: () => source.close(),
  };
}

const MYSQL_ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", 0: "\0" };

/** MySQL's catalogue has an enum's labels only in its type, such as `enum('new','it''s late')`. */
function parseMysqlEnum(type: string): string[] {
  if (!type.startsWith("enum(")) return [];
  return [...type.matchAll(/'((?:[^'\\]|''|\\.)*)'/gs)].map(([, label = ""]) =>
    label.replace(/['\\](.)/gs, (_, escaped: string) => MYSQL_ESCAPES[escaped] ?? escaped),
  );
}

function inspectForeign(database: ForeignDatabase, signal: AbortSignal): InspectedDatabase {
  const { dialect } = database;

  // A statement that runs out of time ends its session, so each piece of work has its own.
  async function withSession<T>(work: (session: ForeignSession) => Promise<T>): Promise<T> {
    const session = new ForeignSession(database, { limits: LIMITS, discreet: () => false, signal });
    return work(session).finally(session.close);
  }

  async function readRelations({ catalog }: ForeignSession): Promise<Relation[]> {
    const relations: Relation[] = [];
    for (const name of await catalog.listRelations()) {
      const found = await catalog.findRelation(name).catch((error) => {
        // A view whose table is gone has no columns to give.
        if (!isGreenbarError(error) || error.code !== "query-failed") throw error;
      });
      if (!found) continue;
      const columns = found.columns
        .filter(({ hidden }) => !hidden)
        .map((column) => (dialect.name === "mysql" ? { ...column, values: parseMysqlEnum(column.type) } : column));
      relations.push({ schema: undefined, name, view: found.definition !== undefined, columns });
    }
    return relations;
  }

  return {
    dialect: dialect.name,
    readRelations: () => withSession(readRelations),
    readRows: (query) =>
      withSession((session) => session.readRows(printForeign(query, { dialect, casing: undefined, timeZone: "UTC" }))),
    close: async () => undefined,
  };
}

export async function inspectDatabase(config: Config, signal: AbortSignal): Promise<InspectedDatabase> {
  const foreign = await openForeignDatabase(config);
  return foreign ? inspectForeign(foreign, signal) : inspectPostgres(openPostgresSource(config), signal);
}

/** A database without tables is most likely the wrong one, so it is an error. */
export async function requireRelations(database: InspectedDatabase): Promise<Relation[]> {
  const relations = await database.readRelations();
  if (relations.length > 0) return relations;
  throw new GreenbarError(
    "invalid-project",
    msg("init.no-tables", "The database has no table or view that this user may read. Check its name and the grants."),
  );
}
