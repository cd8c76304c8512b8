// Asks PostgreSQL how the columns of a result compare, and writes the SQL that compares them so.

import { type SQL, sql } from "drizzle-orm";
import type { RawRow, TypeId } from "../fields.ts";
import type { Ordering, OrderingProbe } from "../ordering.ts";
import { OID } from "./oids.ts";
import { readTypeId } from "./type-catalog.ts";

/** The types that Greenbar compares as the server does. */
const KNOWN_ORDER_OIDS = new Set<number>([
  OID.bool,
  OID.bytea,
  OID.int2,
  OID.int4,
  OID.int8,
  OID.float4,
  OID.float8,
  OID.money,
  OID.numeric,
  OID.date,
  OID.time,
  OID.timestamp,
  OID.timestamptz,
]);
const TEXT_OIDS = new Set<number>([OID.text, OID.varchar]);

const DEFAULT_COLLATION = '"default"';
/** ICU's order for no language in particular. */
const ROOT_COLLATION = "und-x-icu";

/** What the server says of a column. */
interface ColumnFacts {
  readonly column: number;
  /** Null for a pseudo-type, such as a row without a name. */
  readonly type: string | null;
  readonly isEnum: boolean;
  readonly isCollatable: boolean;
  readonly isSortable: boolean;
  /** Null if its expression mixes collations. */
  readonly collation: string | null;
  readonly isDeterministic: boolean;
  /** The ICU collation that takes the place of the database's own, if that is byte order. */
  readonly localeCollation: string | null;
}

/** The names that the server's ICU collation for a locale may have, the closest first. */
function collationNames(locale: string): string[] {
  const { language: given, script, region } = new Intl.Locale(locale).maximize();
  // Older versions of ICU have Norwegian only as Bokmål and Nynorsk.
  const language = given === "no" ? "nb" : given;
  const tags = [`${language}-${script}-${region}`, `${language}-${script}`, `${language}-${region}`, language];
  return [...tags.map((tag) => `${tag}-x-icu`), ROOT_COLLATION];
}

/** Only byte order puts every capital before every small letter, whichever name or provider it comes under. */
const IS_BYTE_ORDER = sql`'Z'::text < 'a'::text`;

function findLocaleCollation(locale: string, condition: SQL): SQL {
  return sql`select collname::text
    from json_array_elements_text(${JSON.stringify(collationNames(locale))}::text::json) with ordinality as wanted(name, place)
    join pg_catalog.pg_collation on collname = wanted.name::name
    where ${condition} and pg_collation_is_visible(pg_collation.oid) order by place limit 1`;
}

/** A domain, an array or a row can be sorted if all its parts can. Any other type needs a B-tree operator class, or a free cast to a type with one. */
const IS_SORTABLE = sql`not exists (
  with recursive parts(oid) as (
    select own.oid
    union
    select part.oid from parts join pg_catalog.pg_type as whole on whole.oid = parts.oid, lateral (
      select whole.typbasetype where whole.typtype = 'd'
      union all select whole.typelem where whole.typelem <> 0 and whole.typlen = -1
      union all select atttypid from pg_catalog.pg_attribute where attrelid = whole.typrelid and attnum > 0 and not attisdropped
    ) as part(oid)
  )
  select from parts join pg_catalog.pg_type as part on part.oid = parts.oid
  where part.typtype = 'b' and not (part.typelem <> 0 and part.typlen = -1) and part.oid not in (
    select unnest(array[opcintype, coalesce(castsource, opcintype)])
    from pg_catalog.pg_opclass join pg_catalog.pg_am on pg_am.oid = opcmethod
    left join pg_catalog.pg_cast on casttarget = opcintype and castmethod = 'b' and castcontext = 'i'
    where amname = 'btree' and opcdefault
  ))`;

const IS_DETERMINISTIC = sql`not exists (
  select from pg_catalog.pg_collation where not collisdeterministic
  and collation_name in (quote_ident(collname), collnamespace::regnamespace::text || '.' || quote_ident(collname)))`;

function toOrdering(facts: ColumnFacts, oid: number): Ordering {
  const comparedAsText = !facts.isSortable;
  const isText = TEXT_OIDS.has(oid);
  const hasCollation = facts.isCollatable || comparedAsText;
  const ownCollation = facts.collation === DEFAULT_COLLATION ? null : facts.collation;
  const localeCollation = ownCollation === null ? facts.localeCollation : null;
  const collation = localeCollation === null ? ownCollation : `"${localeCollation}"`;
  return {
    sortsByLocale: isText && localeCollation !== null && localeCollation !== ROOT_COLLATION,
    equalsByText: facts.isDeterministic && (isText || comparedAsText || facts.isEnum || oid === OID.uuid),
    comparedAsText,
    type: comparedAsText || isText ? "text" : facts.type,
    collation: hasCollation ? collation : null,
  };
}

/** `statement` names its columns c0, c1 and so on. The run's locale takes the place of the database's collation if `useLocale` holds. */
export function probeOrderings(
  statement: SQL | undefined,
  typeIds: readonly TypeId[],
  locale: string,
  useLocale: SQL = IS_BYTE_ORDER,
): OrderingProbe | undefined {
  const oids = typeIds.map((typeId) => readTypeId(typeId).oid);
  const asked = [...oids.entries()].filter(([, oid]) => !KNOWN_ORDER_OIDS.has(oid));
  if (asked.length === 0) return undefined;
  const result = statement ?? sql.raw(`select ${asked.map(([column]) => `null as c${column}`).join(", ")}`);
  // The cast keeps a column's collation, and spares the error for a type that has none.
  const columns = asked.map(
    ([column, oid]) => `(${column}, ${oid}::oid, pg_collation_for(probed.c${column}::text) collate "C")`,
  );
  const isSortable = asked.every(([, oid]) => TEXT_OIDS.has(oid)) ? sql`true` : IS_SORTABLE;
  const facts = sql`json_build_object(
    'column', index, 'type', case when own.typtype <> 'p' then format_type(own.oid, -1) end,
    'isEnum', own.typtype = 'e', 'isCollatable', own.typcollation <> 0,
    'isSortable', ${isSortable}, 'collation', collation_name, 'isDeterministic', ${IS_DETERMINISTIC},
    'localeCollation', (${findLocaleCollation(locale, useLocale)}))`;
  return {
    sql: sql`select ${facts}
      from (select) as one_row left join (select * from (${result}) as result limit 0) as probed on true,
      lateral (values ${sql.raw(columns.join(", "))}) as asked(index, type_id, collation_name)
      join pg_catalog.pg_type as own on own.oid = type_id`,
    parse(rows: readonly RawRow[]) {
      const answers = rows.map(([json]) => JSON.parse(String(json)) as ColumnFacts);
      return oids.map((oid, index) => {
        const answer = answers.find(({ column }) => column === index);
        return answer ? toOrdering(answer, oid) : null;
      });
    },
  };
}

/**
 * A value as it is tested for equality. Rows are compared by the operators that sort their parts, whereas a bare `=` may
 * be missing, or be that of text for a `citext` whose schema is not on the search path.
 */
export function comparable(value: string, ordering: Ordering | null | undefined): string {
  if (ordering?.comparedAsText) return `${value}::text`;
  return !ordering || ordering.type === "text" ? value : `row(${value})`;
}

/** A value as it is sorted by. */
export function sortable(value: string, ordering: Ordering | null | undefined): string {
  const cast = ordering?.comparedAsText ? "::text" : "";
  const collate = ordering?.collation ? ` collate ${ordering.collation}` : "";
  return value + cast + collate;
}

export function compileRanking(texts: readonly string[], ordering: Ordering): SQL {
  const key = sql.raw(sortable(`value::${ordering.type}`, ordering));
  return sql`select place - 1, dense_rank() over (order by ${key})
    from json_array_elements_text(${JSON.stringify(texts)}::text::json) with ordinality as given(value, place)`;
}
