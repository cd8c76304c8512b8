// Turns a report's resolved parameters into the fields of its form, and back into a query.
import { memo } from "../../cache/memo.ts";
import type { ResolvedParameter } from "../../data/parameters.ts";
import { isRelative, today } from "../../define/params/calendar.ts";
import type { Parameter } from "../../define/params/parameter.ts";
import { readRange } from "../../define/params/parse-date.ts";
import type { ParameterValue } from "../../define/params/parse-value.ts";
import type { PreparedRequest } from "../../engine/prepare-request.ts";
import type { Message } from "../../errors/message.ts";
import type { Conventions } from "../../format/locale.ts";
import { translateLabel } from "../../format/message.ts";
import type { Calendar } from "../../value/period.ts";

export interface Option {
  readonly value: string;
  readonly label: string;
}

/** Some of a list's options, and how many there are in all. */
export interface OptionList {
  readonly options: readonly Option[];
  readonly count: number;
}

const PRESETS = [
  "today",
  "yesterday",
  "last-7-days",
  "last-30-days",
  "this-week",
  "last-week",
  "this-month",
  "last-month",
  "this-quarter",
  "last-quarter",
  "this-year",
  "year-to-date",
  "last-year",
  "this-fiscal-quarter",
  "last-fiscal-quarter",
  "this-fiscal-year",
  "fiscal-year-to-date",
  "last-fiscal-year",
] as const;

export type Preset = (typeof PRESETS)[number];

/** One control of a report's form. It is plain data, so it can be handed to the browser. `Problem` is a text once the page has translated it. */
export interface FormField<Problem = string>
  extends Pick<Parameter, "name" | "kind" | "label" | "description" | "optional" | "list"> {
  /** As understood, with the labels of options; or as typed, if there is a problem. */
  readonly values: readonly Option[];
  readonly optionList: OptionList | undefined;
  /** Whether its options come from a query, and so may depend on the fields before it. */
  readonly dependent: boolean;
  /** Whether it is a number that cannot be negative. */
  readonly unsigned: boolean;
  /** For a range: the first and last day of each preset that the report's calendar has. */
  readonly presets: Partial<Record<Preset, readonly string[]>> | undefined;
  /** The preset that the range was given as. */
  readonly preset: Preset | undefined;
  readonly problem: Problem | undefined;
}

/** A list up to this long goes to the browser whole. Of a longer one go the first few, and it is searched on the server. */
const MAX_WHOLE_LIST = 200;
export const MAX_SHOWN_OPTIONS = 50;

export const toOption = ({ text, label }: ParameterValue): Option => ({ value: text, label: label ?? text });

/** What a form shows of a list before anything is typed. */
export function buildOptionList(options: readonly ParameterValue[]): OptionList {
  const shown = options.length > MAX_WHOLE_LIST ? options.slice(0, MAX_SHOWN_OPTIONS) : options;
  return { options: shown.map(toOption), count: options.length };
}

const presetsOn = memo((key: string) => {
  const [day, calendar] = JSON.parse(key) as [string, Calendar];
  const parseContext = { ...calendar, locale: "en", timeZone: "UTC", now: new Date(day) };
  const offered = PRESETS.filter((name) => calendar.fiscalYear || !name.includes("fiscal"));
  return Object.fromEntries(offered.map((name) => [name, readRange(name, parseContext).map(String)]));
}, 50);

function listPresets(now: Date, { timeZone, weekStart, fiscalYear }: Conventions): FormField["presets"] {
  return presetsOn(JSON.stringify([today(now, timeZone), { weekStart, fiscalYear }]));
}

/** The values as typed or as the default has them, if they are names such as `last-month`. */
function relativeValues({ parameter, typed, problem }: ResolvedParameter): readonly string[] | undefined {
  const values = typed ?? parameter.defaults;
  const relative = values.some(isRelative);
  return parameter.kind.startsWith("date") && relative && !problem ? values : undefined;
}

function canonicalValues({ problem, typed = [], parsedValues }: ResolvedParameter): readonly string[] {
  return problem ? typed : parsedValues.map(({ text }) => text);
}

export function unlockedParameters({ parameters, locked }: PreparedRequest): ResolvedParameter[] {
  return parameters.resolved.filter(({ parameter }) => !locked.includes(parameter.name));
}

function fieldValues({ problem, typed = [], parsedValues }: ResolvedParameter): Option[] {
  return problem ? typed.map((value) => ({ value, label: value })) : parsedValues.map(toOption);
}

function buildField(resolved: ResolvedParameter, { report, conventions, now }: PreparedRequest): FormField<Message> {
  const { name, kind, label, description, optional, list, options, min, defaults } = resolved.parameter;
  const translate = (text: string) => translateLabel(text, conventions.locale, report.projectContext.messages);
  // A field that the reader has not yet had the chance to fill in shows no problem.
  const isUntouched = resolved.typed === undefined && defaults.length === 0;
  const relativeName = relativeValues(resolved)?.[0];
  return {
    name,
    kind,
    label: translate(label),
    description: description && translate(description),
    optional,
    list,
    values: fieldValues(resolved),
    optionList: resolved.options && buildOptionList(resolved.options),
    dependent: typeof options === "function",
    unsigned: Number(min) >= 0,
    presets: kind === "dateRange" ? listPresets(now, conventions) : undefined,
    preset: PRESETS.find((preset) => preset === relativeName),
    problem: isUntouched ? undefined : resolved.problem,
  };
}

export function buildForm(prepared: PreparedRequest): FormField<Message>[] {
  return unlockedParameters(prepared).map((resolved) => buildField(resolved, prepared));
}

/** The query that gives the same values in any locale and on any day. With `relative`, `last-month` stays as it is. */
export function buildParameterQuery(
  prepared: PreparedRequest,
  { relative = false }: { relative?: boolean } = {},
): URLSearchParams {
  const query = new URLSearchParams();
  for (const resolved of unlockedParameters(prepared)) {
    const { name, defaults } = resolved.parameter;
    const relativeNames = relative ? relativeValues(resolved) : undefined;
    const values = relativeNames ?? canonicalValues(resolved);
    for (const value of values) query.append(name, value);
    // A blank says that the field was left empty: no default applies, and a missing value is reported.
    if (values.length === 0 && (defaults.length > 0 || resolved.problem)) query.append(name, "");
  }
  return query;
}
