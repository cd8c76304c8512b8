// Reads tables, views and functions from MySQL's `information_schema`.
import { memo } from "../../cache/memo.ts";
import { mysqlKindOf } from "../../define/column-kind.ts";
import type { Catalog, CatalogColumn, CatalogRelation, Row } from "../foreign/database.ts";
import { mysqlDialect } from "./dialect.ts";

/** Their statistics and logs hold values of other tables. */
const SYSTEM_SCHEMAS = ["mysql", "information_schema", "performance_schema", "sys"];

const { quoteText } = mysqlDialect;

/** MySQL gives some of the catalogue's texts as bytes. */
function toTexts(row: Row): string[] {
  return row.map((value) => String(value ?? ""));
}

export function createMysqlCatalog(readRows: (text: string) => Promise<Row[]>): Catalog {
  const readTexts = async (text: string) => (await readRows(text)).map(toTexts);

  async function findRelation(name: string, schema: string | undefined): Promise<CatalogRelation | undefined> {
    if (SYSTEM_SCHEMAS.includes(schema?.toLowerCase() ?? "")) return undefined;
    const where = `where table_schema = ${schema ? quoteText(schema) : "database()"} and table_name = ${quoteText(name)}`;
    const rows = await readTexts(
      `select table_name, column_name, column_type, is_nullable, column_key, extra, generation_expression
      from information_schema.columns ${where} order by ordinal_position`,
    );
    const ownName = rows[0]?.[0];
    if (ownName === undefined) return undefined;
    const foreignKeys = await readTexts(
      `select column_name from information_schema.key_column_usage ${where} and referenced_table_name is not null`,
    );
    const [view] = await readTexts(`select view_definition from information_schema.views ${where}`);
    const columns = rows.map(
      ([, column = "", type = "", nullable, key, extra = "", expression]): CatalogColumn => ({
        name: column,
        type,
        kind: mysqlKindOf(type),
        notNull: nullable === "NO",
        primaryKey: key === "PRI",
        foreignKey: foreignKeys.some(([each]) => each === column),
        hidden: /invisible/i.test(extra),
        // MySQL escapes the quotation marks in it, and MariaDB does not.
        generatedBy: expression?.replaceAll("\\'", "'") || undefined,
      }),
    );
    return { name: ownName, columns, definition: view?.[0] };
  }

  const findOnce = memo((key: string) => {
    const [name, schema] = JSON.parse(key) as [string, string | null];
    return findRelation(name, schema ?? undefined);
  });
  return {
    findRelation: (name, schema) => findOnce(JSON.stringify([name, schema])),
    async listRelations() {
      const rows = await readTexts(
        `select table_name from information_schema.tables
        where table_schema = database() and table_type <> 'SEQUENCE' order by table_name`,
      );
      return rows.flat();
    },
    async listOpaqueFunctions() {
      const rows = await readTexts(
        "select lower(routine_name) from information_schema.routines where routine_type = 'FUNCTION' and routine_schema <> 'sys'",
      );
      return ["load_file", ...rows.flat()];
    },
  };
}
