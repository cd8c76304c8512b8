// Reads from PostgreSQL's catalogue which tables and columns the user may select, with their keys and enums.
import { type SQL, sql } from "drizzle-orm";
import type { ScalarKind } from "../../value/kind.ts";
import type { Column, Relation } from "./relation.ts";

/** The kinds that matter to the choice of a first report. */
const KINDS: readonly (readonly [RegExp, ScalarKind])[] = [
  [/^(text|citext|character( varying)?(\(\d+\))?)$/, "text"],
  [/^date$/, "date"],
  [/^timestamp.*without time zone$/, "timestamp"],
  [/^timestamp.*with time zone$/, "instant"],
  [/^(numeric(\(.*\))?|money)$/, "decimal"],
  [/^(real|double precision)$/, "float"],
  [/^(smallint|integer)$/, "integer"],
  [/^bigint$/, "bigint"],
];

/** Partitions and the tables of extensions are left out. A domain gives its base type, also in an array. */
const RELATIONS = sql`
  select json_build_object('schema', nspname, 'name', relname, 'view', relkind in ('v', 'm'), 'columns', json_agg(
    json_build_object(
      'name', attname,
      'notNull', attnotnull,
      'type', format_type(base.type_id, base.modifier) || case when base.is_array then '[]' else '' end,
      -- A part of a key must not pass for the whole, so a key counts only if all of it may be read.
      'primaryKey', exists (
        select from pg_constraint where conrelid = c.oid and contype = 'p' and attnum = any(conkey)
          and true = all(select has_column_privilege(c.oid, part, 'select') from unnest(conkey) as part)),
      'foreignKey', exists (select from pg_constraint where conrelid = c.oid and contype = 'f' and attnum = any(conkey)),
      'values', array(select enumlabel from pg_enum where enumtypid = base.type_id order by enumsortorder))
    order by attnum))
  from pg_class c
    join pg_namespace n on n.oid = relnamespace
    join pg_attribute on attrelid = c.oid and attnum > 0 and not attisdropped
    cross join lateral (
      with recursive unwrapped (depth, type_id, modifier, is_array) as (
        select 0, atttypid, atttypmod, false
        union all
        select depth + 1, case typtype when 'd' then typbasetype else typelem end,
          case typtype when 'd' then typtypmod else modifier end, is_array or typtype <> 'd'
        from unwrapped join pg_type t on t.oid = type_id
        where typtype = 'd' or typinput = 'array_in'::regproc)
      select * from unwrapped order by depth desc limit 1) as base
  where relkind in ('r', 'p', 'f', 'v', 'm') and not relispartition
    and nspname !~ '^pg_' and nspname <> 'information_schema'
    -- Drizzle names a table of public without its schema, so one that the search path hides cannot be read.
    and (nspname <> 'public' or coalesce(to_regclass(quote_ident(relname)), c.oid) = c.oid)
    and has_schema_privilege(n.oid, 'usage') and has_column_privilege(c.oid, attnum, 'select')
    and not exists (select from pg_depend where classid = 'pg_class'::regclass and objid = c.oid and deptype = 'e')
  group by nspname, relname, relkind
  order by nspname <> 'public', nspname, relname`;

function withKind(column: Column): Column {
  const isEnum = Boolean(column.values?.length) && !column.type.endsWith("]");
  return { ...column, kind: isEnum ? "text" : KINDS.find(([pattern]) => pattern.test(column.type))?.[1] };
}

export async function readPostgresRelations(
  readRows: (query: SQL) => Promise<(readonly unknown[])[]>,
): Promise<Relation[]> {
  const relations: Relation[] = (await readRows(RELATIONS)).map(([json]) => JSON.parse(String(json)));
  return relations.map(({ schema, columns, ...relation }) => ({
    ...relation,
    schema: schema === "public" ? undefined : schema,
    columns: columns.map(withKind),
  }));
}
