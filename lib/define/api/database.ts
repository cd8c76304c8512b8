// The type of `db`. It follows the dialect of the tables that it is given, so that a report need not state it.
import type * as MySql from "drizzle-orm/mysql-core";
import type * as Pg from "drizzle-orm/pg-core";
import type * as Sqlite from "drizzle-orm/sqlite-core";
import type { ParamsContext } from "./shape.ts";
import type { User } from "./user.ts";

type MySqlBuilder<Fields extends MySql.SelectedFields | undefined> = MySql.MySqlSelectBuilder<
  Fields,
  MySql.PreparedQueryHKTBase
>;

type SqliteBuilder<Fields extends Sqlite.SelectedFields | undefined> = Sqlite.SQLiteSelectBuilder<
  Fields,
  "async",
  unknown
>;

/** Fields that name no column fit every dialect. The table then decides. */
type OtherTables<Fields> = (Fields extends MySql.SelectedFields | undefined
  ? Pick<MySqlBuilder<Fields>, "from">
  : unknown) &
  (Fields extends Sqlite.SelectedFields | undefined ? Pick<SqliteBuilder<Fields>, "from"> : unknown);

interface Select {
  (): Pg.PgSelectBuilder<undefined> & OtherTables<undefined>;
  <Fields extends Pg.SelectedFields>(fields: Fields): Pg.PgSelectBuilder<Fields> & OtherTables<Fields>;
  <Fields extends MySql.SelectedFields>(fields: Fields): MySqlBuilder<Fields>;
  <Fields extends Sqlite.SelectedFields>(fields: Fields): SqliteBuilder<Fields>;
}

/** Builds selects. It cannot run them: Greenbar does that, as a stream in a read-only transaction. */
export interface Database extends Pick<Pg.PgDatabase<Pg.PgQueryResultHKT>, "selectDistinctOn" | "with" | "$with"> {
  /** Starts a Drizzle select of some fields, or without any of all the columns. */
  select: Select;
  /** Starts a Drizzle select that leaves out repeated rows. */
  selectDistinct: Select;
}

/** What the function that builds a select can see. */
export interface QueryContext<Params> extends ParamsContext<Params> {
  /** Drizzle's query builder, for the source that the select runs on. */
  db: Database;
  /** Who the report is run for. To limit the rows that they see, prefer a scope. */
  user: User;
}
