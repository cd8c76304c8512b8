// Makes a Parameter of what a method of `param` recorded, and checks its bounds, options and defaults.
import { runAtOnce } from "../../concurrency/steps.ts";
import { parse } from "../../schema/parse.ts";
import type { Param, ParamKind } from "../api/param.ts";
import type { RowScope } from "../api/user.ts";
import type { Diagnostics } from "../diagnostics.ts";
import { humanize } from "../humanize.ts";
import type { QueryFunction } from "../query/query.ts";
import { checkBounds, type ValueBounds } from "./bounds.ts";
import { matchOptions } from "./match-options.ts";
import { paramKindSchema, paramSchemas } from "./options-schema.ts";
import type { ParseContext } from "./parse-date.ts";
import { type ParameterValue, parseCanonicalValue, toCanonicalText } from "./parse-value.ts";

/** A parameter with everything decided. */
export interface Parameter extends ValueBounds {
  readonly name: string;
  readonly kind: ParamKind;
  readonly label: string;
  readonly description: string | undefined;
  readonly optional: boolean;
  readonly list: boolean;
  /** Kept as written, because a relative date is read anew for each run. */
  readonly defaults: readonly string[];
  readonly options: readonly ParameterValue[] | QueryFunction | undefined;
  readonly source: string;
  readonly scope: RowScope<object> | undefined;
}

function parseFixedOption(kind: ParamKind, option: unknown, parseContext: ParseContext): ParameterValue {
  const { value, label } =
    typeof option === "object" ? (option as { value: unknown; label: string }) : { value: option, label: undefined };
  return { ...parseCanonicalValue(kind, toCanonicalText(value), parseContext), label };
}

function checkDefaults(parameter: Parameter, parseContext: ParseContext, diagnostics: Diagnostics): void {
  const { kind } = parameter;
  for (const written of parameter.defaults) {
    diagnostics.attempt(() => {
      const value = parseCanonicalValue(kind, written, parseContext);
      const isRelativeDate = kind.startsWith("date") && !/^\d/.test(written);
      // Whether a relative date is within its bounds depends on the day of the run.
      if (!isRelativeDate) checkBounds(kind, value, parameter, parseContext);
      if (typeof parameter.options === "object") runAtOnce(matchOptions([value], parameter.options));
    });
  }
}

/** What a parameter takes from its report. */
export interface ParameterContext extends ParseContext {
  readonly source: string;
  /** Undefined for options that are no query. */
  defineOptionsQuery(options: unknown, source: string, diagnostics: Diagnostics): QueryFunction | undefined;
}

export function defineParameter(
  name: string,
  param: Param,
  parseContext: ParameterContext,
  diagnostics: Diagnostics,
): Parameter {
  const kind = parse(paramKindSchema, param?.kind);
  if (!/^\p{L}[\p{L}\d_]*$/u.test(name))
    diagnostics.fault("a parameter's name is a letter, then letters, digits or underscores.");
  const given = diagnostics.parseOptions(paramSchemas[kind], param.options);
  if (kind === "choice" && !given.options) diagnostics.fault("a choice needs options.");
  const source = given.source ?? parseContext.source;
  const query = parseContext.defineOptionsQuery(given.options, source, diagnostics.at("options"));
  if ((given.source || given.scope) && !query)
    diagnostics.fault("source and scope are for options that come from a query.");
  if (Array.isArray(given.default) && !given.list) diagnostics.fault("only a list can have several defaults.");

  const parseBound = (value: unknown) => {
    parseCanonicalValue(kind === "dateRange" ? "date" : kind, toCanonicalText(value), parseContext);
    return toCanonicalText(value);
  };
  const parseOptions = (options: unknown) =>
    (options as unknown[]).map((option) => parseFixedOption(kind, option, parseContext));
  const parameter: Parameter = {
    name,
    kind,
    label: given.label ?? humanize(name),
    description: given.description,
    optional: given.optional ?? false,
    list: given.list ?? false,
    defaults: given.default === undefined ? [] : [given.default].flat().map(toCanonicalText),
    min: diagnostics.at("min").option(given.min, parseBound),
    max: diagnostics.at("max").option(given.max, parseBound),
    minLength: given.minLength,
    maxLength: given.maxLength,
    pattern: given.pattern,
    options: query ?? diagnostics.at("options").option(given.options, parseOptions),
    source,
    scope: given.scope,
  };
  checkDefaults(parameter, parseContext, diagnostics.at("default"));
  return parameter;
}
