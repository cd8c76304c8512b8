// Asks the run to total each currency apart, for the values whose format takes its currency from the row.
import { type FormatOptions, listFormatFields } from "../../format/spec.ts";
import type { Datum } from "../../value/datum.ts";
import { plainText } from "../../value/plain.ts";
import type { Binder } from "./binder.ts";
import {
  type CurrencyInput,
  type CurrencySplit,
  findMeasure,
  type InputRow,
  type Measure,
  type ValueRef,
} from "./model.ts";

/** The code of rows whose currency is null. */
export const NO_CURRENCY = "";
/** The code of rows whose currency is not three letters. They share it, so that bad data cannot make a total for each row. */
const INVALID_CURRENCY = "?";

export function currencyCode(datum: Datum): string {
  if (datum === null) return NO_CURRENCY;
  const code = plainText(datum).trim().toUpperCase();
  return /^[A-Z]{3}$/.test(code) ? code : INVALID_CURRENCY;
}

/** The field that a format, or one of its conditions, takes the currency from. */
export function findCurrencyField(format: FormatOptions): string | undefined {
  return listFormatFields(format).find(({ option }) => option === "currency")?.field;
}

/** The measures that a value may read. A callback may read any variable. */
function listMeasures(ref: ValueRef, binder: Binder): number[] {
  const { variables } = binder;
  if (ref.from === "inScope" || ref.from === "earlier") return listMeasures(ref.value, binder);
  if (ref.from === "change") return [ref.value, ref.base].flatMap((each) => listMeasures(each, binder));
  if (ref.from === "average") return ref.values.flatMap((each) => listMeasures(each, binder));
  if (ref.from === "measure") return [ref.index];
  if (ref.from === "share") return [ref.part, ref.whole].flatMap((each) => (each.from === "measure" ? each.index : []));
  if (ref.from !== "variable" && ref.from !== "callback") return [];
  const named = ref.from === "variable" ? variables[ref.index] : undefined;
  if (named && "measure" in named) return [named.measure];
  return variables.flatMap((variable) => ("measure" in variable ? variable.measure : []));
}

function addPerCurrency(measure: number, field: number, binder: Binder): number {
  function read(row: InputRow): CurrencyInput | null {
    const code = currencyCode(row.datum(field));
    const input = row.inputs[measure];
    return input === null && code === NO_CURRENCY ? null : { code, input };
  }
  return binder.deriveMeasure(measure, `currency ${field}`, { input: { read }, perCurrency: true });
}

/** Undefined if the values read no total. `inRow` says that they stand in a detail band. */
export function splitByCurrency(
  refs: readonly ValueRef[],
  field: string,
  binder: Binder,
  inRow = false,
): CurrencySplit | undefined {
  const read = refs.flatMap((ref) => listMeasures(ref, binder));
  const visible = read.filter((measure) => !(binder.measures[measure] as Measure).masked);
  if (visible.length === 0) return undefined;
  const { index } = binder.field(field);
  return {
    field,
    measures: new Map(visible.map((measure) => [measure, addPerCurrency(measure, index, binder)])),
    ownCurrencyOnly: inRow && !binder.report.tree && refs.every((ref) => findMeasure(ref, binder) === undefined),
  };
}
