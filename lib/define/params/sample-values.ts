// Made-up values for a report's parameters, from which its queries can be built before anyone has given any.
import type { ParamKind } from "../api/param.ts";
import type { Parameter } from "./parameter.ts";
import type { ParseContext } from "./parse-date.ts";
import { parseCanonicalValue } from "./parse-value.ts";

type Params = Readonly<Record<string, unknown>>;

/** Only the first options of a long list are tried, since the rest are unlikely to give a different query. */
const MAX_ALTERNATIVES = 50;

function usualValue(parameter: Parameter, parseContext: ParseContext): unknown {
  const defaults = parameter.defaults.map((text) => parseCanonicalValue(parameter.kind, text, parseContext).value);
  if (defaults.length === 0) return sampleValue(parameter, parseContext);
  return parameter.list ? defaults : defaults[0];
}

/** A value for each parameter: its default, or else a plausible one. */
export function usualValues(parameters: readonly Parameter[], parseContext: ParseContext): Params {
  return Object.fromEntries(parameters.map((parameter) => [parameter.name, usualValue(parameter, parseContext)]));
}

function listAlternatives({ kind, list, options }: Parameter): unknown[] {
  if (kind === "boolean") return [true, false];
  if (typeof options !== "object") return [];
  return options.slice(0, MAX_ALTERNATIVES).map(({ value }) => (list ? [value] : value));
}

/** Sets of values to try: the usual ones, those without the optional ones, and one for each boolean value and fixed option. */
export function trialValues(parameters: readonly Parameter[], parseContext: ParseContext): Params[] {
  const usual = usualValues(parameters, parseContext);
  const required = Object.fromEntries(
    parameters.map(({ name, optional }) => [name, optional ? undefined : usual[name]]),
  );
  const varied = parameters.flatMap((parameter) =>
    listAlternatives(parameter).map((value) => ({ ...usual, [parameter.name]: value })),
  );
  return [usual, required, ...varied];
}

const SAMPLES: Record<ParamKind, string> = {
  text: "a",
  choice: "a",
  integer: "1",
  decimal: "1",
  boolean: "true",
  date: "today",
  dateTime: "now",
  dateRange: "today",
};

/** A plausible value, so that a query can be built, and its fields learnt, before anyone has run it. */
export function sampleValue({ kind, list, defaults, options }: Parameter, parseContext: ParseContext): unknown {
  const written = (typeof options === "object" ? (defaults[0] ?? options[0]?.text) : undefined) ?? SAMPLES[kind];
  const { value } = parseCanonicalValue(kind, written, parseContext);
  return list ? [value] : value;
}
