// Turns what a caller gave for a report's parameters into checked values, with the option lists and problems of each.

import type { Parameter } from "../define/params/parameter.ts";
import type { ParseContext } from "../define/params/parse-date.ts";
import { type ParameterValue, parseCanonicalValue, toCanonicalText } from "../define/params/parse-value.ts";
import { trialValues, usualValues } from "../define/params/sample-values.ts";
import { checkValues, listCells, listItems, parseTypedValues } from "../define/params/value-list.ts";
import type { Report } from "../define/report.ts";
import { type FoundProblem, GreenbarError } from "../errors/greenbar-error.ts";
import { suggestion } from "../errors/hints.ts";
import { type Message, msg } from "../errors/message.ts";
import { translatableOf, ValueError } from "../errors/value-error.ts";
import { translateLabel } from "../format/message.ts";
import { maskedReports } from "./mask-guard.ts";
import type { Viewer } from "./masks.ts";
import { OptionGuard } from "./option-guard.ts";
import { type OptionsRequest, queryOptions } from "./options.ts";
import type { Source } from "./source.ts";
import type { Params } from "./statement.ts";

/** One parameter, and what became of the value given for it. */
export interface ResolvedParameter {
  readonly parameter: Parameter;
  /** As given; undefined if it was not given at all. */
  readonly typed: readonly string[] | undefined;
  readonly parsedValues: readonly ParameterValue[];
  /** Undefined if any value is allowed, or if nobody needed to know. */
  readonly options: readonly ParameterValue[] | undefined;
  readonly problem: Message | undefined;
}

export interface ResolvedParameters {
  readonly resolved: readonly ResolvedParameter[];
  /** What the query and the callbacks get. */
  readonly values: Params;
  readonly problems: readonly FoundProblem[];
}

export interface ParametersRequest extends ParseContext, Pick<OptionsRequest, "cached"> {
  readonly given: Readonly<Record<string, unknown>>;
  /** The parameters whose values the reader cannot change. These are never divided into several, which would grant more. */
  readonly locked?: readonly string[];
  readonly viewer: Viewer;
  source(name: string): Promise<Source>;
  /** Fetches every option list, as a form needs, and not just those that a value must be checked against. */
  readonly allOptions?: boolean;
  readonly signal?: AbortSignal;
}

function checkLimits(texts: readonly string[], limits: Report["limits"]): void {
  if (texts.length > limits.listLength)
    throw new ValueError(
      msg("value.too-many", "It cannot have more than {count} values.", { count: limits.listLength }),
    );
  if (texts.some(({ length }) => length > limits.parameterCharacters))
    throw new ValueError(
      msg("value.too-long", "It cannot have more than {count} characters.", { count: limits.parameterCharacters }),
    );
}

async function parseValues(
  parameter: Parameter,
  typed: ResolvedParameter["typed"],
  request: ParametersRequest,
  limits: Report["limits"],
  options?: readonly ParameterValue[],
): Promise<ParameterValue[]> {
  const { name, kind, optional, list, defaults } = parameter;
  let filled = typed?.filter((text) => text.trim() !== "") ?? [];
  if (list && !request.locked?.includes(name)) {
    const cells = listCells(parameter, filled, options);
    checkLimits(cells, limits);
    filled = await listItems(parameter, cells, request);
  }
  checkLimits(filled, limits);
  if (!list && new Set(filled).size > 1)
    throw new ValueError(
      msg("value.not-a-list", "It takes one value, and was given {count}.", { count: filled.length }),
    );
  if (filled.length > 0) return parseTypedValues(parameter, filled, request);
  // A blank means no value, if the parameter is optional. Otherwise nobody could clear a default.
  if (typed && optional) return [];
  if (defaults.length === 0 && !optional) throw new ValueError(msg("value.required", "A value is required."));
  return defaults.map((text) => parseCanonicalValue(kind, text, request));
}

function givenTexts({ name }: Parameter, given: ParametersRequest["given"]): ResolvedParameter["typed"] {
  const values = Object.hasOwn(given, name) ? given[name] : undefined;
  return values === undefined ? undefined : [values].flat().map((value) => toCanonicalText(value ?? ""));
}

function toParamValue({ list }: Parameter, parsedValues: readonly ParameterValue[]): unknown {
  return list && parsedValues.length > 0 ? parsedValues.map(({ value }) => value) : parsedValues[0]?.value;
}

/** The values as they were typed, before any is checked against its options. What cannot be read is made up. */
async function uncheckedValues(report: Report, request: ParametersRequest): Promise<Params> {
  const values = { ...usualValues(report.parameters, request) };
  for (const parameter of report.parameters) {
    try {
      const parsedValues = await parseValues(parameter, givenTexts(parameter, request.given), request, report.limits);
      values[parameter.name] = toParamValue(parameter, parsedValues);
    } catch {
      // `resolveParameters` reports the problem when it comes to this parameter.
    }
  }
  return values;
}

/** The first option of each list. The lists are read without a guard, so nothing of them may be shown. */
async function firstOptions(report: Report, request: ParametersRequest): Promise<Params> {
  const values = { ...usualValues(report.parameters, request) };
  for (const parameter of report.parameters) {
    if (typeof parameter.options !== "function") continue;
    const options = await queryOptions(parameter, parameter.options, {
      ...request,
      source: await request.source(parameter.source),
      params: values,
      invalidParams: new Set(),
      guard: undefined,
      discreet: true,
      limits: report.limits,
    });
    if (options?.length) values[parameter.name] = toParamValue(parameter, options.slice(0, 1));
  }
  return values;
}

async function createOptionGuard(report: Report, request: ParametersRequest): Promise<OptionGuard | undefined> {
  const { user } = request.viewer;
  if (maskedReports(report, user).length === 0) return undefined;
  return new OptionGuard({
    report,
    viewer: request.viewer,
    timeZone: request.timeZone,
    source: request.source,
    trials: [...trialValues(report.parameters, request), await uncheckedValues(report, request)],
    realValues: () => firstOptions(report, request),
  });
}

function findUnknownParameters(report: Report, given: ParametersRequest["given"]): FoundProblem[] {
  const names = report.parameters.map(({ name }) => name);
  return Object.keys(given)
    .filter((name) => !names.includes(name))
    .map((name) => ({
      place: name,
      message: msg("parameter.unknown", "This report has no such parameter.", {}, suggestion(name, names)),
    }));
}

function translateOptions(options: readonly ParameterValue[], report: Report, locale: string): ParameterValue[] {
  return options.map((option) => ({
    ...option,
    label: option.label && translateLabel(option.label, locale, report.projectContext.messages),
  }));
}

/** The values that a step gives, or none and its problem. */
async function attempt(
  step: () => Promise<ParameterValue[]>,
): Promise<{ values: ParameterValue[]; problem?: Message }> {
  try {
    return { values: await step() };
  } catch (error) {
    return { values: [], problem: translatableOf(error) };
  }
}

/** Reads and checks the values given for a report's parameters, finding all problems at once. */
export async function resolveParameters(report: Report, request: ParametersRequest): Promise<ResolvedParameters> {
  const problems = findUnknownParameters(report, request.given);
  const values: Record<string, unknown> = {};
  const invalidParams = new Set<string>();
  const resolved: ResolvedParameter[] = [];
  let guard: OptionGuard | undefined;

  async function loadOptions(parameter: Parameter, hasValue: boolean): Promise<ResolvedParameter["options"]> {
    const { options } = parameter;
    if (typeof options === "object") return translateOptions(options, report, request.locale);
    const isNeeded = request.allOptions || hasValue;
    if (!options || !isNeeded) return undefined;
    const source = await request.source(parameter.source);
    guard ??= await createOptionGuard(report, request);
    const queried = await queryOptions(parameter, options, {
      ...request,
      source,
      params: values,
      invalidParams,
      guard,
      discreet: guard !== undefined,
      limits: report.limits,
    });
    return queried ?? [];
  }

  for (const parameter of report.parameters) {
    const { name } = parameter;
    const typed = givenTexts(parameter, request.given);
    let parsed = await attempt(() => parseValues(parameter, typed, request, report.limits));
    const options = await loadOptions(parameter, parsed.values.length > 0);
    // What looked like a pasted column may be one option with a line break in it.
    if (options && typed?.some((text) => /[\t\n\r]/.test(text)))
      parsed = await attempt(() => parseValues(parameter, typed, request, report.limits, options));
    const checked = await attempt(() => checkValues(parameter, parsed.values, options, request));
    const problem = checked.problem ?? parsed.problem;
    if (problem) {
      problems.push({ place: name, message: problem });
      invalidParams.add(name);
    }
    values[name] = toParamValue(parameter, checked.values);
    resolved.push({ parameter, typed, parsedValues: checked.values, options, problem });
  }
  return { resolved, values: Object.freeze(values), problems };
}

export function requireValidParameters({ problems }: ResolvedParameters): void {
  if (problems.length === 0) return;
  throw new GreenbarError(
    "invalid-parameter",
    problems.length === 1
      ? msg("parameter.invalid", "A parameter is not valid.")
      : msg("parameter.several-invalid", "Some parameters are not valid."),
    { problems },
  );
}
