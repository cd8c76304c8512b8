// Drizzle's builders for each dialect's tables and column types, as a generated schema.ts calls them.
import type { Dialect } from "../../define/query/tokens.ts";

/** A type, its builder, and the builder's options. In both, `$1` and `$2` are what the pattern captured. */
type ColumnBuilder = readonly [type: RegExp, builder: string, options?: string];

interface Builders {
  readonly module: string;
  readonly table: string;
  readonly view: string;
  /** The first that matches counts. */
  readonly columns: readonly ColumnBuilder[];
}

export const BUILDERS: Readonly<Record<Dialect, Builders>> = {
  postgres: {
    module: "drizzle-orm/pg-core",
    table: "pgTable",
    view: "pgView",
    columns: [
      [/^(?:smallint|integer|boolean|real|text|uuid|jsonb?|date|numeric|bytea)$/, "$&"],
      [/^interval(?:[ (].*)?$/, "interval"],
      [/^time(?:\(\d\))? with time zone$/, "time", "withTimezone: true"],
      [/^bigint$/, "bigint", 'mode: "bigint"'],
      [/^double precision$/, "doublePrecision"],
      [/^numeric\((\d+),(-?\d+)\)$/, "numeric", "precision: $1, scale: $2"],
      [/^character varying$/, "varchar"],
      [/^character varying\((\d+)\)$/, "varchar", "length: $1"],
      [/^character\((\d+)\)$/, "char", "length: $1"],
      [/^time(?:\(\d\))? without time zone$/, "time"],
      [/^timestamp(?:\(\d\))? without time zone$/, "timestamp", 'mode: "string"'],
      [/^timestamp(?:\(\d\))? with time zone$/, "timestamp", "withTimezone: true"],
    ],
  },
  mysql: {
    module: "drizzle-orm/mysql-core",
    table: "mysqlTable",
    view: "mysqlView",
    columns: [
      [/^tinyint\(1\)$/, "boolean"],
      [/^(tinyint|smallint|mediumint|int|float|double|time|timestamp|year|json)\b.*$/, "$1"],
      [/^bigint\b.*$/, "bigint", 'mode: "bigint"'],
      [/^decimal\((\d+),(\d+)\).*$/, "decimal", "precision: $1, scale: $2"],
      [/^(varchar|char)\((\d+)\)$/, "$1", "length: $2"],
      [/^\w*text$/, "text"],
      [/^(date|datetime)\b.*$/, "$1", 'mode: "string"'],
    ],
  },
  sqlite: {
    module: "drizzle-orm/sqlite-core",
    table: "sqliteTable",
    view: "sqliteView",
    columns: [
      [/^bool.*$/i, "integer", 'mode: "boolean"'],
      [/^(?:tiny|small|medium)?int(?:eger)?$/i, "integer"],
      [/^.*(?:char|clob|text).*$/i, "text"],
      [/^(?:real|floa|doub).*$/i, "real"],
      [/^(?:dec|numeric).*$/i, "numeric"],
      [/^blob$/i, "blob", 'mode: "buffer"'],
    ],
  },
};

/** The builders that Drizzle lacks, which the generated file declares itself. */
export const CUSTOM_BUILDERS: Readonly<Record<string, string>> = {
  bytea: 'const bytea = customType<{ data: Uint8Array }>({ dataType: () => "bytea" });',
  other: `/** A type that Drizzle has no builder for. Its values arrive as the text that the database prints. */
const other = (name: string, type: string) => customType<{ data: string }>({ dataType: () => type })(name);`,
};
