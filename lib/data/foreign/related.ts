// The types of `related` fields on a foreign database. Their rows are repacked as PostgreSQL's own are packed.

import type { Decoder, Selection } from "../../define/selection.ts";
import { quote } from "../../errors/hints.ts";
import { oidOfKind } from "../postgres/types.ts";
import { queryFailedError } from "../query-failed.ts";
import type { ColumnType, ForeignDialect } from "./database.ts";

export function listRelatedTypes({ fields }: Selection, dialect: ForeignDialect): ColumnType[] {
  return fields.map(({ name, decoder }) => {
    const type = decoder.related ? createRelatedType(decoder, dialect) : dialect.declaredType(decoder);
    if (type?.kind) return type;
    throw queryFailedError(`the kind of the related field ${quote(name)} cannot be told. Select it with expr`);
  });
}

/** PostgreSQL has not printed these values, so they are given the spelling that it has for the kind. */
function toPrintedText(text: string, { kind }: ColumnType): string {
  if (kind === "date") return text.slice(0, 10);
  if (kind !== "timestamp" && kind !== "instant" && kind !== "time") return text;
  const withTime = text.length === 10 && kind === "timestamp" ? `${text} 00:00:00` : text;
  return withTime.replace("T", " ").replace(/(\.\d*[1-9])0+\b|\.0+\b/, "$1");
}

export function createRelatedType({ related, kind }: Decoder, dialect: ForeignDialect): ColumnType {
  const { fields } = related as Selection;
  const types = listRelatedTypes(related as Selection, dialect);

  function packRow(row: readonly unknown[]): (string | null)[] {
    return types.flatMap((type, index) => {
      const oid = String(oidOfKind(type.kind ?? "text"));
      const value = row[index] ?? null;
      const text = value === null ? null : type.write(value);
      if (text === undefined)
        throw queryFailedError(
          `a value of the related field ${quote(fields[index]?.name)} is not of kind ${type.kind}`,
        );
      return [oid, text && toPrintedText(text, type)];
    });
  }

  function write(value: unknown): string {
    const rows = dialect.unpackRelated(String(value), types).map(packRow);
    if (kind === "record" && rows.length > 1) throw queryFailedError("related.one found more than one row");
    return JSON.stringify(kind === "record" ? rows[0] : rows);
  }
  return { kind: "json", write, isOpaque: true };
}
