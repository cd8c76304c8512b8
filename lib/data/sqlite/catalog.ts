// Reads tables and views from an SQLite file's schema.
import { memo } from "../../cache/memo.ts";
import { isOneOf } from "../../define/query/tokens.ts";
import type { Catalog, CatalogColumn, CatalogRelation, Row } from "../foreign/database.ts";
import { type Node, parseNodes, splitList, textOf } from "../foreign/outline.ts";
import { sqliteDialect } from "./dialect.ts";
import { kindOfDeclaredType } from "./types.ts";

/** What `table_xinfo` says of a column in `hidden`. Higher values are generated columns. */
const HIDDEN = 1;

/** Without SQLite's own tables, and those that hold a virtual table's content. */
const USER_RELATIONS = `from pragma_table_list where schema = 'main' and type <> 'shadow' and name not glob 'sqlite_*'`;

const { quoteName, quoteText } = sqliteDialect;

/** The text of each column's definition in a `create table`. */
function listDefinitions(nodes: readonly Node[], text: string): string[] {
  const list = nodes.find((node) => node.kind === "group");
  return splitList(list?.nodes ?? []).map((definition) => textOf(definition, text));
}

export function createSqliteCatalog(readRows: (text: string) => Promise<Row[]>): Catalog {
  async function findRelation(wanted: string): Promise<CatalogRelation | undefined> {
    const [found] = await readRows(
      `select name, type, (select sql from sqlite_schema where name = pragma_table_list.name and type <> 'trigger')
      ${USER_RELATIONS} and name = ${quoteText(wanted)} collate nocase`,
    );
    if (!found) return undefined;
    const [name = "", type, text = ""] = found.map(String);
    const rows = await readRows(
      `select name, type, "notnull", pk, hidden, name in (select "from" from pragma_foreign_key_list(${quoteText(name)}))
      from pragma_table_xinfo(${quoteText(name)}) order by cid`,
    );
    const nodes = parseNodes(text, "sqlite");
    const definitions = listDefinitions(nodes, text);
    // A match against one column of a virtual table can search them all.
    const everyColumn = rows.map(([column]) => quoteName(String(column))).join(", ");
    const columns = rows.map(([column, declared, notNull, key, hidden, foreignKey], index): CatalogColumn => {
      const isGenerated = Number(hidden) > HIDDEN;
      const generatedBy = isGenerated ? definitions[index] : undefined;
      return {
        name: String(column),
        type: String(declared),
        kind: kindOfDeclaredType(String(declared)),
        notNull: Boolean(notNull),
        primaryKey: Boolean(key),
        foreignKey: Boolean(foreignKey),
        hidden: Number(hidden) === HIDDEN,
        generatedBy: type === "virtual" ? everyColumn : generatedBy,
      };
    });
    const select = nodes.slice(nodes.findIndex((node) => isOneOf(node, "as")) + 1);
    return { name, columns, definition: type === "view" ? textOf(select, text) : undefined };
  }

  const findOnce = memo(findRelation);
  return {
    findRelation: async (name, schema = "main") => (schema.toLowerCase() === "main" ? findOnce(name) : undefined),
    listRelations: async () => (await readRows(`select name ${USER_RELATIONS} order by name`)).flat().map(String),
    // These give the text of a virtual table's rows.
    listOpaqueFunctions: async () => ["highlight", "snippet"],
  };
}
