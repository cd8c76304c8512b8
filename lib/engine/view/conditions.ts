// Puts the filters of a view into words, and the values that a reader can pick.
import type { Run } from "../../compute/run.ts";
import { findColumn, findDimension, type ViewDimension } from "../../compute/slice/dimension.ts";
import type { Slice } from "../../compute/slice/slice.ts";
import { defaultKeyFormat } from "../../define/design/values.ts";
import { getFormatter, NO_FORMAT } from "../../format/formatter.ts";
import { type FormatOptions, listFormatFields, resolveFormat } from "../../format/spec.ts";
import { splitOnly } from "../../paths/view-keys.ts";
import type { Scalar } from "../../value/datum.ts";
import { describeColumns } from "./columns.ts";

/** A key stands for many rows, so a format that depends on the row cannot show it. */
export function findKeyFormat(run: Run, { column, field, period }: ViewDimension): FormatOptions {
  const own = period ? undefined : describeColumns(run)[column]?.format;
  if (own && !own.when && listFormatFields(own).length === 0) return own;
  return resolveFormat(defaultKeyFormat(field.kind, period) ?? NO_FORMAT, {});
}

/** A value of `only`, as a summary's heading shows it. */
export function formatKey(run: Run, dimension: ViewDimension, text: string | null): string {
  const { translate, conventions } = run.design;
  if (text === null) return translate("(none)");
  if (text === "") return translate("(empty)");
  const key = { kind: dimension.period ? "date" : dimension.field.kind, text } as Scalar;
  const formatter = getFormatter(findKeyFormat(run, dimension), conventions);
  try {
    return formatter(key, { row: {}, field: () => null }).text;
  } catch {
    // An address can hold any text. One that is no value of the field matches no row, and is shown as it is.
    return text;
  }
}

/** One of a view's filters. */
export interface ViewCondition {
  /** Such as `Category: Tea, Coffee`. */
  readonly text: string;
  /** The view's filters without this one. */
  readonly without: Pick<Slice, "filters" | "only">;
}

export function describeConditions(run: Run, { filters, only }: Pick<Slice, "filters" | "only">): ViewCondition[] {
  const columns = describeColumns(run);
  const entries = only.map(splitOnly);
  const picked = Array.from(new Set(entries.map(({ dimension }) => dimension)), (id) => {
    const dimension = findDimension(run, id);
    const values = entries.flatMap((entry) => (entry.dimension === id ? formatKey(run, dimension, entry.value) : []));
    return {
      text: `${columns[dimension.column]?.label}: ${values.join(", ")}`,
      without: { filters, only: only.filter((_, index) => entries[index]?.dimension !== id) },
    };
  });
  const typed = Object.entries(filters).map(([name, text]) => {
    const { [name]: _, ...others } = filters;
    return { text: `${columns[findColumn(run, name)]?.label}: ${text}`, without: { filters: others, only } };
  });
  return [...picked, ...typed];
}
