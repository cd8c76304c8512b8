// Feeds rows to a design's measures, which are its aggregates. It keeps no state of its own: the caller holds the states,
// of the running values or of one scope such as a group or a page.

import type { Measure } from "../define/design/model.ts";
import type { GreenbarError } from "../errors/greenbar-error.ts";
import { type Datum, integerDatum, toDatum } from "../value/datum.ts";
import { type Aggregator, createAggregator } from "./aggregators.ts";
import { computeError } from "./compute-error.ts";
import { perCurrency } from "./per-currency.ts";
import type { RunRow } from "./run-row.ts";
import { type ComputeContext, Variables } from "./variables.ts";

/** One state for each measure. */
export type States = readonly unknown[];

/** The input of a measure that names none, such as `count()`. Any value but null would do. */
const ROW_INPUT = integerDatum(1);

export class Accumulator {
  readonly #context: ComputeContext;
  readonly #aggregators: readonly Aggregator[];
  readonly #hasRunningValues: boolean;

  constructor(context: ComputeContext) {
    const { measures, conventions } = context.design;
    this.#context = context;
    this.#aggregators = measures
      .map((measure) => createAggregator(measure, conventions.locale))
      .map((aggregator, index) => (measures[index]?.perCurrency ? perCurrency(aggregator) : aggregator));
    this.#hasRunningValues = measures.some(({ reset }) => reset !== undefined);
  }

  start(): unknown[] {
    return this.#aggregators.map((aggregator) => aggregator.start());
  }

  result(states: States, measure: number): Datum {
    return this.#aggregators[measure]?.result(states[measure]) ?? null;
  }

  results(states: States): Datum[] {
    return states.map((_, measure) => this.result(states, measure));
  }

  /** The running states as the groups from `level` inwards begin. */
  reset(running: States, level: number): States {
    if (!this.#hasRunningValues) return running;
    return this.#context.design.measures.map(({ reset }, index) =>
      reset === "detail" || (typeof reset === "number" && reset >= level)
        ? this.#aggregators[index]?.start()
        : running[index],
    );
  }

  /** Works out what the row gives to each measure, and returns the running states after it. */
  advance(before: States, runRow: RunRow): States {
    const { measures } = this.#context.design;
    const running = this.#hasRunningValues ? [...before] : (before as unknown[]);
    let variables: Variables | undefined;
    for (let index = 0; index < measures.length; index++) {
      const { method, input, where, reset, visibleVariables: sees } = measures[index] as Measure;
      try {
        if (where || typeof input === "function")
          variables ??= new Variables(this.#context, runRow, (measure) => this.#resultAsInput(running, measure));
        if (where && !where((variables as Variables).context(sees))) {
          runRow.inputs[index] = null;
        } else if (typeof input === "function") {
          const rowContext = (variables as Variables).context(sees);
          // A reducer is called later, with its state, so its input is the context itself.
          runRow.inputs[index] = method === "reduce" ? rowContext : toDatum(input(rowContext));
        } else if (typeof input === "object") {
          runRow.inputs[index] = input.read(runRow);
        } else {
          runRow.inputs[index] = input === undefined ? ROW_INPUT : runRow.rankedDatum(input);
        }
      } catch (error) {
        throw this.#failure(index, runRow, error);
      }
      if (reset === undefined) continue;
      const state = reset === "detail" ? this.#aggregators[index]?.start() : running[index];
      running[index] = this.#accumulate(state, index, runRow);
    }
    return running;
  }

  /** Adds a row, after `advance`, to a scope's states. */
  add(states: unknown[], runRow: RunRow): void {
    for (let index = 0; index < states.length; index++) states[index] = this.#accumulate(states[index], index, runRow);
  }

  /** As `add`, for several scopes. It goes measure by measure, so that each amount is parsed once for them all. */
  addToAll(scopes: readonly { readonly states: unknown[] }[], runRow: RunRow): void {
    for (let index = 0; index < this.#aggregators.length; index++) {
      for (const { states } of scopes) states[index] = this.#accumulate(states[index], index, runRow);
    }
  }

  #accumulate(state: unknown, index: number, runRow: RunRow): unknown {
    const input = runRow.inputs[index];
    try {
      return input === null ? state : this.#aggregators[index]?.accumulate(state, input);
    } catch (error) {
      throw this.#failure(index, runRow, error);
    }
  }

  #resultAsInput(running: States, measure: number): Datum {
    if (this.#context.design.measures[measure]?.reset === "page") {
      throw new Error(
        "A variable that is reset per page cannot feed another aggregate, since those are computed before the pages.",
      );
    }
    return this.result(running, measure);
  }

  /** A total that lacks a row would be a wrong figure, so this stops the run whatever `onError` says. */
  #failure(index: number, runRow: RunRow, cause: unknown): GreenbarError {
    return computeError(`${this.#context.design.measures[index]?.place} > row ${runRow.index + 1}`, cause);
  }
}
