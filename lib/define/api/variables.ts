// The aggregates, and `v`: the object from which an author makes variables, which are running values over the rows.
import type { Decimal } from "../../value/decimal.ts";
import type { DurationFieldName, FieldName, FieldValue, NumberFieldName, RowContext, Scope, Shape } from "./shape.ts";

const AGGREGATES = [
  "sum",
  "count",
  "countDistinct",
  "average",
  "min",
  "max",
  "first",
  "last",
  "median",
  "percentile",
  "standardDeviation",
] as const;

export type AggregateName = (typeof AGGREGATES)[number];

export type NumberCallback<S extends Shape> = (context: RowContext<S>) => Decimal | number | bigint | null | undefined;

export type Input<S extends Shape> = FieldName<S> | ((context: RowContext<S>) => unknown);

/** Says which rows count. */
export type Where<S extends Shape> = (context: RowContext<S>) => boolean | null | undefined;

type InputValue<S extends Shape, From> =
  (From extends (context: never) => infer Value ? Value : FieldValue<S, From>) | null;

export interface Variable<Value = unknown> {
  readonly method: AggregateName | "reduce" | "derived";
  readonly input?: unknown;
  readonly options: object;
  /** For the compiler only. */
  readonly value?: [Value];
}

export interface VariableOptions<S extends Shape> {
  /** When the running value starts afresh. Default: `report`, which is never. */
  reset?: Scope<S> | "detail";
  /** Counts only these rows. */
  where?: Where<S>;
}

export interface DeviationOptions {
  /** Takes the rows for the whole population, and divides by their count. Default: false, for a sample. */
  population?: boolean;
}

/** Aggregates skip null, as SQL's do. */
export interface VariableFactory<S extends Shape> {
  /** The running sum of durations, as a text such as `27:45:00`. */
  sum(of: DurationFieldName<S>, options?: VariableOptions<S>): Variable<string>;
  /** The exact running sum of a field or a callback. It starts at 0. */
  sum(of: NumberFieldName<S> | NumberCallback<S>, options?: VariableOptions<S>): Variable<Decimal>;
  /** Counts rows. */
  count(options?: VariableOptions<S>): Variable<number>;
  /** Counts the values that are not null. */
  count(of: Input<S>, options?: VariableOptions<S>): Variable<number>;
  /** Counts the different values that are not null. */
  countDistinct(of: Input<S>, options?: VariableOptions<S>): Variable<number>;
  /** The running average of durations, as a text such as `01:30:00`. It is null until there is a value. */
  average(of: DurationFieldName<S>, options?: VariableOptions<S>): Variable<string | null>;
  /** The running average of a field or a callback. It is null until there is a value. */
  average(of: NumberFieldName<S> | NumberCallback<S>, options?: VariableOptions<S>): Variable<Decimal | null>;
  /** The least value so far. */
  min<From extends Input<S>>(of: From, options?: VariableOptions<S>): Variable<InputValue<S, From>>;
  /** The greatest value so far. */
  max<From extends Input<S>>(of: From, options?: VariableOptions<S>): Variable<InputValue<S, From>>;
  /** The first value that is not null, in the report's order. */
  first<From extends Input<S>>(of: From, options?: VariableOptions<S>): Variable<InputValue<S, From>>;
  /** The latest value that is not null, in the report's order. */
  last<From extends Input<S>>(of: From, options?: VariableOptions<S>): Variable<InputValue<S, From>>;
  /** The middle value so far, or halfway between the two in the middle. */
  median(of: NumberFieldName<S> | NumberCallback<S>, options?: VariableOptions<S>): Variable<Decimal | null>;
  /** The value below which a `fraction` of them lie, from 0 to 1. It interpolates, like `percentile_cont`. */
  percentile(
    of: NumberFieldName<S> | NumberCallback<S>,
    fraction: number,
    options?: VariableOptions<S>,
  ): Variable<Decimal | null>;
  /** The standard deviation so far: of a sample, unless `population` is set. */
  standardDeviation(
    of: NumberFieldName<S> | NumberCallback<S>,
    options?: VariableOptions<S> & DeviationOptions,
  ): Variable<Decimal | null>;
  /** Folds the rows into a value of your own. `step` returns a new value, and leaves the one it was given alone. */
  reduce<Value>(
    initial: Value,
    step: (value: Value, context: RowContext<S>) => Value,
    options?: VariableOptions<S>,
  ): Variable<Value>;
  /** Computed from the variables of earlier `.variables` calls, so no cycle can be written. */
  derived<Value>(compute: (context: RowContext<S>) => Value): Variable<Value>;
}

export type VarsOf<Variables> = {
  [Name in keyof Variables]: Variables[Name] extends Variable<infer Value> ? Value : never;
};

/** One method for each aggregate. Variables and elements take the same arguments, and differ in what they make. */
export function aggregateMethods<Made>(
  make: (method: AggregateName, input: unknown, options: object) => Made,
): Record<AggregateName, (...args: unknown[]) => Made> {
  const methods = Object.fromEntries(
    AGGREGATES.map((method) => [method, (input: unknown, options: object = {}) => make(method, input, options)]),
  ) as Record<AggregateName, (...args: unknown[]) => Made>;
  return {
    ...methods,
    // Without an input it counts rows, and its options come first.
    count: (first?: unknown, second?: unknown) =>
      typeof first === "object" ? make("count", undefined, first ?? {}) : make("count", first, second ?? {}),
    percentile: (input: unknown, fraction: unknown, options?: unknown) =>
      make("percentile", input, { ...(options as object | undefined), fraction }),
  };
}

export const variableFactory = {
  ...aggregateMethods((method, input, options): Variable => ({ method, input, options })),
  reduce: (initial: unknown, step: unknown, options?: object): Variable => ({
    method: "reduce",
    input: step,
    options: { ...options, initial },
  }),
  derived: (input: unknown): Variable => ({ method: "derived", input, options: {} }),
} as VariableFactory<Shape>;
