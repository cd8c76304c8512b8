// How SQLite spells what Greenbar writes for it.

import { type SQL, sql } from "drizzle-orm";
import { Temporal } from "temporal-polyfill";
import { columnNames } from "../column-names.ts";
import type { ColumnType, ForeignDialect, MomentValue, Operator, RelatedSelect } from "../foreign/database.ts";
import { decodeRows, encodeRow } from "./cells.ts";
import { declaredType } from "./types.ts";

function quoteText(text: string): string {
  // A zero character would end the statement.
  const parts = text.split("\0").map((part) => `'${part.replaceAll("'", "''")}'`);
  return parts.length === 1 ? (parts[0] as string) : `(${parts.join(" || char(0) || ")})`;
}

/** To SQLite every text is greater than every number, so a column without a type is compared by what each row holds. */
function numberFor(operand: SQL, { kind }: ColumnType, digits: string): SQL {
  const number = sql`cast(${digits} as numeric)`;
  return kind ? number : sql`case when typeof(${operand}) = 'text' then ${digits} else ${number} end`;
}

/** No zone is more than a day from UTC, so a text compared with dates this far off lets an index narrow the rows. */
function boundByDate(operand: SQL, operator: Operator, local: string): SQL[] {
  const day = Temporal.PlainDate.from(local);
  const bounds: SQL[] = [];
  if (["=", ">", ">="].includes(operator) && day.year > 1)
    bounds.push(sql`${operand} >= ${String(day.subtract({ days: 2 }))}`);
  if (["=", "<", "<="].includes(operator) && day.year < 9999)
    bounds.push(sql`${operand} < ${String(day.add({ days: 3 }))}`);
  return bounds;
}

function compareMoment(operand: SQL, type: ColumnType, operator: Operator, { local, utc }: MomentValue): SQL {
  const sign = sql.raw(operator);
  if (type.epochUnit) return sql`${operand} ${sign} ${Date.parse(`${utc.replace(" ", "T")}Z`) / type.epochUnit}`;
  const hasZone = sql`substr(${operand}, 12) glob '*[-+Z]*'`;
  const moment = type.kind === "instant" ? sql`${utc}` : sql`case when ${hasZone} then ${utc} else ${local} end`;
  const exact = sql`julianday(${operand}) ${sign} julianday(${moment})`;
  return sql`(${sql.join([...boundByDate(operand, operator, local), exact], sql` and `)})`;
}

/** Two rows for `related.one` are an error, which SQLite would not give. */
function packRelated({ text, types, many }: RelatedSelect): string {
  const rows = `json_group_array(${encodeRow(types.length)})`;
  const packed = many ? rows : `nullif(${rows}, '[]')`;
  return `(with greenbar_related(${columnNames(types.length)}) as (${text}) select ${packed} from greenbar_related)`;
}

export const sqliteDialect: ForeignDialect = {
  name: "sqlite",
  // A name in double quotes that is no column would be taken for a text.
  quoteName: (name) => `\`${name.replaceAll("`", "``")}\``,
  quoteText,
  exactText: (operand) => sql`${operand} collate binary`,
  numberFor,
  compareMoment,
  declaredType,
  packRelated,
  unpackRelated: decodeRows,
  orderKeeper: "",
};
