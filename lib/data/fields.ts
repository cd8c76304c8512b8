// The fields of a result: how each column's text becomes a datum, and a row the object that callbacks get.
import { type Decoder, nestFields, type Selection } from "../define/selection.ts";
import type { Datum } from "../value/datum.ts";
import type { Kind } from "../value/kind.ts";

/** A row as its source gives it. A single value's text is that of its datum, unless its field has `datumText`; a list's is in the source's own syntax. */
export type RawRow = readonly (string | null)[];

/** A source's own name for a column type. It is stored as JSON with recorded rows, and only that source can read it. */
export type TypeId = number | object;

/** A result column, now that the source has told its type. */
export interface Field {
  readonly name: string;
  readonly kind: Kind;
  /** Set if its source could not tell a kind, as it has no values. It is then fit for any use. */
  readonly untyped?: true;
  datum(text: string | null | undefined): Datum;
  /** The text of a value's datum. Only a field whose source spells it otherwise has this. */
  datumText?(text: string): string;
  /** The value as callbacks get it. */
  native(datum: Datum): unknown;
  /** For a field made by `related`: the rows that a value of it holds. */
  related?(text: string | null | undefined): { selection: Selection; fields: readonly Field[]; rows: RawRow[] };
}

/** The part of a source that knows its column types. It needs no connection, so recorded rows can be read with it. */
export interface TypeMapper {
  /** A column of an unknown type, or of none, is text. */
  createField(name: string, typeId: TypeId | undefined, decoder?: Decoder): Field;
  /** The rows in a value of `related.many`, whose kind is "list", or of `related.one`. */
  unpackRelated(text: string, kind: Kind): RawRow[];
  /** The types of those rows' columns. The value must hold a row. `typeId` is the value's own. */
  describeRelated(text: string, kind: Kind, typeId?: TypeId): TypeId[];
}

/** The field that `related.many` or `related.one` makes. */
function createRelatedField(
  types: TypeMapper,
  name: string,
  kind: Kind,
  selection: Selection,
  typeId: TypeId | undefined,
): Field {
  // Until a row has told the types, the fields have the kinds that the schema promises.
  let fields: readonly Field[] = bindFields(types, selection, []).map((field, index) => ({
    ...field,
    kind: selection.fields[index]?.kind as Kind,
  }));
  let typesAreKnown = false;

  const related = (text: string | null | undefined) => {
    if (typeof text !== "string") return { selection, fields, rows: [] };
    const rows = types.unpackRelated(text, kind);
    if (!typesAreKnown && rows.length > 0) {
      fields = bindFields(types, selection, types.describeRelated(text, kind, typeId));
      typesAreKnown = true;
    }
    return { selection, fields, rows };
  };
  const toRecord = (row: RawRow): Datum => ({
    kind: "record",
    entries: fields.map((field, index) => [field.name, field.datum(row[index])]),
  });
  const datum = (text: string | null | undefined): Datum => {
    const items = related(text).rows.map(toRecord);
    return kind === "list" ? { kind, items } : (items[0] ?? null);
  };
  const native = (value: Datum): unknown => {
    if (value?.kind === "list") return value.items.map(native);
    if (value?.kind !== "record") return null;
    return buildRowObject(selection, fields, (index) => value.entries[index]?.[1] ?? null);
  };
  return { name, kind, datum, native, related };
}

/** The fields of a select whose columns have these types. */
export function bindFields(types: TypeMapper, { fields }: Selection, typeIds: readonly TypeId[]): Field[] {
  return fields.map(({ name, decoder }, index) => {
    if (decoder.related)
      return createRelatedField(types, name, decoder.kind ?? "list", decoder.related, typeIds[index]);
    return types.createField(name, typeIds[index], decoder);
  });
}

/** A row as callbacks get it. */
export function buildRowObject(
  selection: Selection,
  fields: readonly Field[],
  datumAt: (index: number) => Datum,
): Record<string, unknown> {
  const row = nestFields(selection.fields, (index) => {
    try {
      return { value: fields[index]?.native(datumAt(index)) };
    } catch (error) {
      // A value that cannot be handed over matters only to a callback that reads it.
      return {
        get() {
          throw error;
        },
      };
    }
  });
  for (const key of selection.optional) {
    const absent = selection.fields.every(({ path }, index) => path[0] !== key || datumAt(index) === null);
    if (absent) row[key] = null;
  }
  return row;
}
