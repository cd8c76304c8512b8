// Resolves the names of fields, groups and variables in a report, and gathers the totals that a run must compute for it.
import { quote, suggest } from "../../errors/hints.ts";
import { type Conventions, isRightToLeft } from "../../format/locale.ts";
import { translateLabel } from "../../format/message.ts";
import { parse } from "../../schema/parse.ts";
import { isNumericKind, type Kind } from "../../value/kind.ts";
import { type BandFactory, createBandFactory } from "../api/bands.ts";
import type { Shape } from "../api/shape.ts";
import type { Variable } from "../api/variables.ts";
import type { Align, StyleContext } from "../computed-style.ts";
import type { Report } from "../report.ts";
import { withMembers } from "./members.ts";
import {
  type KnownField,
  type Measure,
  type NamedField,
  type Pivot,
  REPORT,
  type Series,
  type SubreportRule,
  type TotalScope,
  type VariableRule,
} from "./model.ts";
import { variableSchema } from "./variable-schema.ts";

/** What is known of a query's result. Before the first run, kinds may be unknown, and so may the fields. */
export interface KnownResult {
  readonly fields: readonly KnownField[] | undefined;
  readonly keyKinds: readonly (Kind | undefined)[];
}

const NUMERIC = new Set(["sum", "average", "median", "percentile", "standardDeviation"]);

const FOR_DURATIONS = new Set(["sum", "average"]);

function resultKind(method: Measure["method"], field: { kind?: Kind } | undefined): Kind | undefined {
  const inputKind = field?.kind;
  // A field whose kind is not known yet may turn out to hold durations.
  if (FOR_DURATIONS.has(method) && field && (!inputKind || inputKind === "duration")) return inputKind;
  if (NUMERIC.has(method)) return "decimal";
  return method.startsWith("count") ? "integer" : inputKind;
}

export class Binder {
  readonly report: Report;
  readonly known: KnownResult;
  /** The query's fields and the members of its `related.one` rows, if they are known. */
  readonly fields: readonly NamedField[] | undefined;
  readonly conventions: Conventions;
  readonly styleContext: StyleContext;
  readonly numberAlign: Align;
  /** `b`, for the bands and elements that Greenbar writes itself. */
  readonly factory: BandFactory<Shape>;
  readonly measures: Measure[] = [];
  readonly variables: VariableRule[] = [];
  readonly pivots: Pivot[] = [];
  readonly series: Series[] = [];
  /** By the depth of a group, the index of the pivot in which its earlier periods are looked up. */
  readonly calendarPivots: Map<number, number> = new Map();
  readonly subreports: SubreportRule[] = [];
  readonly #derivedMeasures = new Map<string, number>();
  pageTotals = false;
  /** How many containers and subreports the element that is being bound is in, itself included. */
  depth: number;

  constructor(report: Report, known: KnownResult, conventions: Conventions) {
    this.report = report;
    this.depth = report.depth;
    this.known = known;
    this.fields = known.fields && withMembers(known.fields);
    this.factory = createBandFactory(report.projectContext.elements);
    this.conventions = conventions;
    const rightToLeft = isRightToLeft(conventions.locale);
    this.styleContext = { families: report.projectContext.families, rightToLeft, rule: report.theme.rule };
    this.numberAlign = rightToLeft ? "start" : "end";
  }

  /** Binds something one level of nesting further in. */
  nested<T>(bind: () => T): T {
    const { nesting } = this.report.limits;
    if (this.depth > nesting) throw new Error(`elements are nested more than ${nesting} deep. Raise limits.nesting.`);
    this.depth++;
    try {
      return bind();
    } finally {
      this.depth--;
    }
  }

  translate(text: string, locale: string = this.conventions.locale): string {
    return translateLabel(text, locale, this.report.projectContext.messages);
  }

  isMasked(field: number | undefined): boolean {
    return this.fields?.[field ?? -1]?.hidden ?? false;
  }

  /** While the fields are unknown, any name may be one. */
  hasField(name: string): boolean {
    return this.fields?.some((field) => field.name === name) ?? true;
  }

  field(name: unknown): { index: number; kind: Kind | undefined } {
    const { fields } = this;
    if (!fields) return { index: 0, kind: undefined };
    const index = fields.findIndex((field) => field.name === name);
    if (index < 0) {
      const names = fields.map((field) => field.name);
      throw new Error(`no such field.${suggest(name, names)}`);
    }
    return { index, kind: fields[index]?.kind };
  }

  /** A field that must be one of the query's own, because the source works on it. */
  column(name: unknown): { index: number; kind: Kind | undefined } {
    const field = this.field(name);
    if ((this.fields?.[field.index]?.path.length ?? 1) > 1)
      throw new Error("a field of a related row cannot be used here. Select it in the query itself, with a join.");
    return field;
  }

  /** The depth of the group with this name. */
  groupLevel(name: unknown): number {
    const names = this.report.groups.map((group) => group.name);
    if (!names.includes(name as string)) throw new Error(`no group is named ${quote(name)}.${suggest(name, names)}`);
    return names.indexOf(name as string);
  }

  variable(name: unknown): { index: number; kind: Kind | undefined } {
    const index = this.variables.findIndex((variable) => variable.name === name);
    const variable = this.variables[index];
    if (!variable) {
      const names = this.variables.map((each) => each.name);
      throw new Error(`no such variable.${suggest(name, names)}`);
    }
    return { index, kind: "measure" in variable ? this.measures[variable.measure]?.kind : undefined };
  }

  extent(scope: unknown): TotalScope {
    if (scope === "report") return REPORT;
    if (typeof scope === "object" && scope !== null && "group" in scope) return this.groupLevel(scope.group);
    if (scope !== "page")
      throw new Error(`${quote(scope)} is not a scope. Write "report", "page" or { group: "name" }.`);
    this.pageTotals = true;
    return scope;
  }

  /** The index of the measure. Aggregates that ask the same thing share one. */
  measure(
    method: Measure["method"],
    subject: unknown,
    options: object,
    place: string,
    reset?: Measure["reset"],
  ): number {
    const { fraction = 0.5, population = false, initial, where } = options as Partial<Measure>;
    const countsRows = subject === undefined && method === "count";
    const field = typeof subject === "function" || countsRows ? undefined : this.field(subject);
    const totalsDurations = field?.kind === "duration" && FOR_DURATIONS.has(method);
    if (NUMERIC.has(method) && field?.kind && !isNumericKind(field.kind) && !totalsDurations) {
      throw new Error(`${method} needs a number, and ${quote(subject)} is of kind ${field.kind}.`);
    }
    if (!(fraction >= 0 && fraction <= 1))
      throw new Error(`a percentile is a fraction from 0 to 1, not ${quote(fraction)}.`);
    const input = field?.index ?? (subject as Measure["input"]);
    const same = (other: Measure) =>
      other.method === method &&
      other.input === input &&
      other.where === where &&
      other.fraction === fraction &&
      other.population === population;
    const shared = reset === undefined ? this.measures.findIndex(same) : -1;
    if (shared >= 0) return shared;
    this.measures.push({
      place,
      method,
      input,
      where,
      visibleVariables: this.variables.length,
      reset,
      fraction,
      population,
      initial,
      kind: resultKind(method, field),
      masked: this.isMasked(field?.index),
    });
    return this.measures.length - 1;
  }

  /** The index of a measure that is like another but for `changes`. Those with the same `purpose` share one. */
  deriveMeasure(base: number, purpose: string, changes: Pick<Measure, "input" | "perCurrency">): number {
    const key = `${base} ${purpose}`;
    const known = this.#derivedMeasures.get(key);
    if (known !== undefined) return known;
    this.#derivedMeasures.set(key, this.measures.length);
    this.measures.push({ ...(this.measures[base] as Measure), ...changes });
    return this.measures.length - 1;
  }

  bindVariable(name: string, { method, input, options }: Variable, place: string): VariableRule {
    if (!method) throw new Error("it is not a variable. Make it with v.sum, v.derived or their kin.");
    if (method === "derived") return { name, derive: input as never };
    const { reset = "report" } = parse(variableSchema(method), options);
    const scope = reset === "detail" ? reset : this.extent(reset);
    return { name, measure: this.measure(method, input, options, place, scope) };
  }
}
