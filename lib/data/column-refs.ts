// The `row` that scopes, filters and group keys are given: SQL for each selected field.
import { Column, is, type SQL } from "drizzle-orm";
import { nestFields, type Selection } from "../define/selection.ts";
import { quote, suggest } from "../errors/hints.ts";

const FIELD_INDEX = Symbol("field index");

/** The index of the field that a piece of SQL is the reference to. */
export function fieldIndexOf(chunk: unknown): number | undefined {
  return (chunk as { [FIELD_INDEX]?: number } | null | undefined)?.[FIELD_INDEX];
}

/** No compiler may have seen an SQL file's fields, and a misspelt one would leave a hole in the statement. */
function refuseUnknownFields(row: Record<string, unknown>): object {
  return new Proxy(row, {
    get(_, name) {
      if (typeof name === "symbol" || name in row) return Reflect.get(row, name);
      throw new Error(`${quote(name)} is not a field of the query.${suggest(name, Object.keys(row))}`);
    },
  });
}

/** A value that is compared with a reference is bound as the field's own column would bind it. */
export function buildColumnRefs({ fields }: Selection, columnAt: (index: number) => SQL): object {
  const row = nestFields(fields, (index) => {
    const reference = Object.assign(columnAt(index), { [FIELD_INDEX]: index });
    const column = fields[index]?.decoder;
    if (!is(column, Column)) return { value: reference };
    const mapToDriverValue = (value: unknown) => column.mapToDriverValue(value);
    return { value: Object.assign(reference, { mapToDriverValue }) };
  });
  return fields[0]?.decoder.byKind ? refuseUnknownFields(row) : row;
}
