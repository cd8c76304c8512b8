// What only a database can tell about its types: the decimals of `money`, and what its domains stand for.

import type { ScalarKind } from "../../value/kind.ts";
import type { TypeId } from "../fields.ts";
import { MONEY_ARRAY_OID, OID } from "./oids.ts";

/** It is stored with recorded rows, so that they can be read without the database. */
export interface TypeCatalog {
  /** `lc_monetary` decides, and the text does not tell: "1.234" may be a thousand or one. */
  readonly moneyDigits: number;
  /** By the OID of each domain, that of the type which it is made from. */
  readonly domains: Readonly<Record<number, number>>;
  /** By the OID of each array of a domain, that of the domain. */
  readonly domainArrays: Readonly<Record<number, number>>;
}

/** A type's OID, and the catalogue where the OID does not say enough. */
export interface CatalogedType {
  readonly oid: number;
  readonly catalog?: TypeCatalog;
  /** For a staged column whose type does not tell its kind. It is `unknown` if its source could not tell either. */
  readonly kind?: ScalarKind | "unknown";
}

/** Types from here on differ between databases. */
const FIRST_LOCAL_OID = 10_000;

export const CATALOG_QUERY = `select pg_catalog.json_build_object(
  'moneyDigits', pg_catalog.scale(0::pg_catalog.money::numeric),
  'domains', coalesce(pg_catalog.json_object_agg(oid, typbasetype::int8), '{}'),
  'domainArrays', coalesce(pg_catalog.json_object_agg(typarray, oid::int8), '{}'))
  from pg_catalog.pg_type where typtype = 'd'`;

/** JSON is among them because `related` packs values of any type into it. */
function mayHoldMoney(oid: number): boolean {
  return oid === OID.money || oid === MONEY_ARRAY_OID || oid === OID.json;
}

/** The types of a result's columns. Most results need no catalogue, and it is then not read. */
export async function identifyTypes(oids: number[], readCatalog: () => Promise<string>): Promise<TypeId[]> {
  if (!oids.some((oid) => mayHoldMoney(oid) || oid >= FIRST_LOCAL_OID)) return oids;
  const catalog: TypeCatalog = JSON.parse(await readCatalog());
  return oids.map((oid) => (mayHoldMoney(oid) || oid in catalog.domainArrays ? { oid, catalog } : oid));
}

export function readTypeId(typeId: TypeId | undefined): CatalogedType {
  return typeof typeId === "object" ? (typeId as CatalogedType) : { oid: typeId ?? 0 };
}
