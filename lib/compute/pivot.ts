// Totals rows by one or more dimensions, which gives the cells of a crosstab or the points of a chart.
import { mapSteps, type Steps } from "../concurrency/steps.ts";
import type { Period } from "../define/api/period-schema.ts";
import type { Dimension, Pivot } from "../define/design/model.ts";
import { GreenbarError, messageOf } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import type { Conventions } from "../format/locale.ts";
import { equalityKey } from "../value/compare.ts";
import { type Datum, isScalar, toDatum } from "../value/datum.ts";
import { inZone, isoDate, parseMoment } from "../value/moment.ts";
import { startOfPeriod } from "../value/period.ts";
import { plainText } from "../value/plain.ts";
import type { Accumulator, States } from "./accumulator.ts";
import type { RunRow } from "./run-row.ts";
import { type ComputeContext, Variables } from "./variables.ts";

/** The rows that share some keys, totalled. */
export interface PivotCell {
  readonly keys: readonly Datum[];
  readonly totals: readonly Datum[];
}

/** For each of a pivot's sets of dimensions, its cells in the order in which they were first met. */
export type PivotResult = readonly (readonly PivotCell[])[];

/** Cells are held in memory. */
const MAX_CELLS = 500_000;

/** The same for keys that are equal. */
export function encodeKeys(keys: readonly Datum[]): string {
  return keys.map((key) => (key === null ? "\0" : `=${equalityKey(key)}`)).join("\0");
}

function truncateToPeriod(datum: Datum, period: Period, conventions: Conventions): Datum {
  if (datum === null) return null;
  if (isScalar(datum) && /^-?infinity$/.test(datum.text)) return { kind: "date", text: datum.text };
  const moment = isScalar(datum) ? parseMoment(datum.text) : undefined;
  if (!moment) throw new Error(`${quote(plainText(datum))} is not a date, so it is in no ${period}.`);
  return { kind: "date", text: isoDate(startOfPeriod(inZone(moment, conventions.timeZone), period, conventions)) };
}

interface PivotContext extends ComputeContext {
  readonly accumulator: Accumulator;
}

/** Sorts one scope's rows into the cells of a chart or a crosstab. */
export class PivotTable {
  readonly #pivot: Pivot;
  readonly #context: PivotContext;
  readonly #sets: Map<string, { keys: Datum[]; states: unknown[] }>[];
  #result: PivotResult | undefined;

  constructor(pivot: Pivot, context: PivotContext) {
    this.#pivot = pivot;
    this.#context = context;
    this.#sets = pivot.sets.map(() => new Map());
  }

  #read({ input }: Dimension, runRow: RunRow, running: States): Datum {
    if ("compute" in input) {
      const { accumulator } = this.#context;
      const variables = new Variables(this.#context, runRow, (measure) => accumulator.result(running, measure));
      return toDatum(input.compute(variables.context()));
    }
    return "key" in input ? runRow.rankedKey(input.key) : runRow.rankedDatum(input.field);
  }

  #key(dimension: Dimension, runRow: RunRow, running: States): Datum {
    const key = this.#read(dimension, runRow, running);
    const { period } = dimension;
    return period ? truncateToPeriod(key, period, this.#context.design.conventions) : key;
  }

  #failure(runRow: RunRow, message: string, cause?: unknown): GreenbarError {
    return new GreenbarError("cell-failed", msg("cell.pivot-failed", "A chart or crosstab could not be computed."), {
      problems: [{ place: `${this.#pivot.place} > row ${runRow.index + 1}`, message }],
      cause,
    });
  }

  add(runRow: RunRow, running: States): void {
    const { dimensions, sets, measured } = this.#pivot;
    const { accumulator } = this.#context;
    let allKeys: Datum[];
    try {
      allKeys = dimensions.map((dimension) => this.#key(dimension, runRow, running));
    } catch (error) {
      throw this.#failure(runRow, messageOf(error), error);
    }
    for (const [index, cells] of this.#sets.entries()) {
      const keys = sets[index]?.map((dimension) => allKeys[dimension] ?? null) ?? [];
      const id = encodeKeys(keys);
      const cell = cells.get(id) ?? { keys, states: measured ? accumulator.start() : [] };
      cells.set(id, cell);
      if (cells.size > MAX_CELLS)
        throw this.#failure(
          runRow,
          `it has more than ${MAX_CELLS} points or cells. Sort the rows into periods or classes.`,
        );
      accumulator.add(cell.states, runRow);
    }
  }

  /** Works out the result a cell at a time, since there may be very many. No row can be added afterwards. */
  *finish(): Steps<PivotResult> {
    if (this.#result) return this.#result;
    const { accumulator } = this.#context;
    const result: PivotCell[][] = [];
    for (const cells of this.#sets)
      result.push(
        yield* mapSteps(cells.values(), ({ keys, states }) => ({ keys, totals: accumulator.results(states) })),
      );
    this.#result = result;
    return result;
  }
}
