// `pack()`, which joins reports into one document. Like `report()` it only records its calls, to be checked later.
import type { Decimal } from "../../value/decimal.ts";
import { captureCaller, type Origin } from "../origin.ts";
import type { Draft, ReportBuilder } from "./builder.ts";
import type { PackOptions } from "./pack-schema.ts";
import type { DateRange, Param, ParamFactory, ValuesOf } from "./param.ts";
import type { ParamsContext, Shape } from "./shape.ts";

type Given<Value> = Value extends DateRange
  ? Pick<DateRange, "from" | "to"> | string
  : Value extends readonly (infer Item)[]
    ? readonly Given<Item>[]
    : string extends Value
      ? string | Date | Decimal
      : Value;

type PartParams<S extends Shape> = { [Name in keyof S["params"]]?: Given<S["params"][Name]> };

/** A pack as far as it is written. Each call returns a new builder. */
export interface PackBuilder<Values extends object = object> {
  /** What the pack's form asks for. A part gets only the values that `add` gives it. */
  params<Params extends Record<string, Param>>(
    params: Params | ((param: ParamFactory<Values>) => Params),
  ): PackBuilder<Values & ValuesOf<Params>>;

  /** Appends a report, which you import, with values for its parameters. Those left out take their defaults. */
  add<S extends Shape>(
    report: ReportBuilder<S>,
    params?: NoInfer<PartParams<S> | ((context: ParamsContext<Values>) => PartParams<S>)>,
  ): PackBuilder<Values>;
}

/** The calls made on a pack's builder, unchecked. */
export interface PackDraft {
  readonly options: PackOptions;
  /** Those of `.params`. */
  readonly calls: Draft["calls"];
  readonly parts: readonly { readonly report: unknown; readonly params: unknown; readonly origin: Origin }[];
  readonly origin: Origin;
}

const PACK_DRAFT = Symbol.for("greenbar.packDraft");

function builder(draft: PackDraft): unknown {
  function params(...args: unknown[]): unknown {
    return builder({ ...draft, calls: [...draft.calls, { method: "params", args, origin: captureCaller(params) }] });
  }
  function add(report: unknown, given: unknown): unknown {
    return builder({ ...draft, parts: [...draft.parts, { report, params: given, origin: captureCaller(add) }] });
  }
  return Object.freeze({ [PACK_DRAFT]: draft, params, add });
}

/** Starts a pack: several reports as one document. Make it the default export of a file in `reports/`. */
export function pack(options: PackOptions): PackBuilder {
  return builder({ options, calls: [], parts: [], origin: captureCaller(pack) }) as PackBuilder;
}

export function getPackDraft(value: unknown): PackDraft | undefined {
  return (value as { [PACK_DRAFT]?: PackDraft } | undefined)?.[PACK_DRAFT];
}
