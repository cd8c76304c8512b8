// Reads the option list of a parameter from its query, under the same scopes and masks as a report.

import { inspect } from "node:util";
import type { ProgressMonitor } from "../concurrency/progress.ts";
import { runYielding, sortSteps } from "../concurrency/steps.ts";
import { createYielder } from "../concurrency/yielder.ts";
import { type Limits, limitExceededError } from "../define/limits.ts";
import type { Parameter } from "../define/params/parameter.ts";
import type { ParseContext } from "../define/params/parse-date.ts";
import { type ParameterValue, parseCanonicalValue, toCanonicalText } from "../define/params/parse-value.ts";
import type { Select } from "../define/query/query.ts";
import { type Query, type QueryFunction, readQuery } from "../define/query/query.ts";
import { GreenbarError, isGreenbarError, messageOf } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import { Decimal } from "../value/decimal.ts";
import { plainText } from "../value/plain.ts";
import { bindFields } from "./fields.ts";
import { type TracedQuery, traceQuery } from "./mask-guard.ts";
import type { Viewer } from "./masks.ts";
import { findLeakInOptions, type OptionGuard } from "./option-guard.ts";
import { bindScopes, printScopeCondition } from "./rights.ts";
import { checkMemory } from "./row-limits.ts";
import { resolveSelect } from "./selection.ts";
import { lookUp, type ReadRequest, type Source } from "./source.ts";
import { buildStatement, type Params, type Queryable, type Statement } from "./statement.ts";

/** Thrown through an options query that reads a parameter whose value is missing or wrong. */
const INVALID_PARAM = Symbol("invalid parameter");

const BATCH_ROWS = 5000;

export interface OptionsRequest extends ParseContext {
  readonly source: Source;
  readonly viewer: Viewer;
  readonly limits: Limits;
  /** Given if the report masks anything for this viewer. */
  readonly guard: OptionGuard | undefined;
  /** Whether the server's errors are withheld, as they could quote a masked value. */
  readonly discreet: boolean;
  /** The values of the earlier parameters. */
  readonly params: Params;
  /** The earlier parameters that have a problem. */
  readonly invalidParams: ReadonlySet<string>;
  readonly signal?: AbortSignal;
  /** Gives a list from the cache, or else by reading it. */
  cached(
    key: string,
    read: (progress: ProgressMonitor) => Promise<ParameterValue[]>,
  ): Promise<readonly ParameterValue[]>;
}

/** An option list as a query of its own. */
export function optionsQueryable({ name, scope }: Parameter): Queryable & { readonly id: string } {
  return { id: name, scopes: scope ? [scope] : [], masks: [], filters: [], groups: [], limit: undefined };
}

function toOptionsFault({ name }: Parameter, cause: unknown): unknown {
  if (isGreenbarError(cause)) return cause;
  const message = msg("options.fault", 'The options of "{name}" have a fault: {reason}', {
    name,
    reason: messageOf(cause),
  });
  return new GreenbarError("invalid-definition", message, { cause });
}

/** The query, and all that tells it from another. Undefined if it reads a parameter whose value is missing or wrong. */
function buildOptionsQuery(
  parameter: Parameter,
  build: QueryFunction,
  { source, params, invalidParams, viewer }: OptionsRequest,
): { query: Query; key: unknown[] } | undefined {
  const guardedParams = new Proxy(params, {
    get(_, name: string) {
      if (invalidParams.has(name)) throw INVALID_PARAM;
      if (name in params) return params[name];
      throw new Error(`"${name}" is not an earlier parameter.`);
    },
  });
  try {
    const query = readQuery(build({ params: guardedParams, user: viewer.user }));
    const { text, values } = source.bind(query.getSQL());
    const printed = values.map((value) => inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null }));
    const scopes = bindScopes(parameter.name, query, optionsQueryable(parameter).scopes);
    const fields = query.selection?.fields.map(({ name }) => name);
    return { query, key: [text, printed, fields, scopes.map((scope) => printScopeCondition(scope, viewer.user))] };
  } catch (cause) {
    if (cause === INVALID_PARAM) return undefined;
    throw toOptionsFault(parameter, cause);
  }
}

/** The options that a query gives, or undefined while a parameter that it depends on has no good value. */
export async function queryOptions(
  parameter: Parameter,
  build: QueryFunction,
  request: OptionsRequest,
): Promise<readonly ParameterValue[] | undefined> {
  const built = buildOptionsQuery(parameter, build, request);
  if (!built) return undefined;
  const { locale, timeZone, viewer } = request;
  const key = [parameter.name, built.key, viewer.settings(parameter.source), locale, timeZone, request.guard?.key];
  return request.cached(JSON.stringify(key), async ({ signal }) => {
    const own = { ...request, signal };
    return (await isWithheld(parameter, built.query, own)) ? [] : readOptions(parameter, built.query, own);
  });
}

/** What a list's fields depend on. */
export function traceOptions(
  parameter: Parameter,
  query: Query,
  source: Source,
  request: Omit<ReadRequest, "discreet">,
): Promise<TracedQuery> {
  const context = { params: {}, user: request.viewer.user };
  return lookUp(source, request, (transaction) =>
    traceQuery(optionsQueryable(parameter), query, context, source, transaction),
  );
}

/** A list that depends on a masked column would give it away, so there is nothing to choose from. */
async function isWithheld(parameter: Parameter, query: Query, request: OptionsRequest): Promise<boolean> {
  const { guard, source, signal } = request;
  if (!guard) return false;
  const secrets = await guard.secrets(signal);
  return findLeakInOptions(await traceOptions(parameter, query, source, request), secrets) !== undefined;
}

export const NEEDS_VALUE = 'the select needs a field named "value".';

function buildOptionsStatement(parameter: Parameter, select: Select, { source, viewer }: OptionsRequest): Statement {
  try {
    if (!select.selection.fields.some(({ name }) => name === "value")) throw new Error(NEEDS_VALUE);
    return buildStatement(optionsQueryable(parameter), select, source.compiler, {}, viewer);
  } catch (cause) {
    throw toOptionsFault(parameter, cause);
  }
}

/** A column's value in the form that a parameter of this kind is written in. */
function toWrittenForm({ kind }: Parameter, text: string): string {
  if (kind === "decimal") return toCanonicalText(new Decimal(text));
  return kind === "date" ? text.slice(0, 10) : text;
}

async function readOptions(parameter: Parameter, query: Query, request: OptionsRequest): Promise<ParameterValue[]> {
  const { source } = request;
  const options = new Map<string, ParameterValue>();
  const yielder = createYielder(request.signal);
  const discreet = () => parameter.scope !== undefined || request.discreet;
  const isOrdered = await source.read({ ...request, purpose: "options", discreet }, async (transaction) => {
    const statement = buildOptionsStatement(parameter, await resolveSelect(query, transaction), request);
    const { plan, typeIds } = await transaction.prepare(statement, undefined);
    const bound = source.bind(source.compiler.compile(plan));
    const fields = bindFields(source.types, statement.selection, typeIds);
    const valueColumn = fields.findIndex(({ name }) => name === "value");
    const labelColumn = fields.findIndex(({ name }) => name === "label");
    for await (const batch of transaction.batches(bound, BATCH_ROWS)) {
      for (const row of batch) {
        if (yielder.shouldYield()) await yielder.yieldNow();
        const text = plainText(fields[valueColumn]?.datum(row[valueColumn]) ?? null);
        if (text.trim() === "") continue;
        const option = parseCanonicalValue(parameter.kind, toWrittenForm(parameter, text), request);
        options.set(text, { ...option, label: row[labelColumn] ?? undefined });
      }
      if (options.size > request.limits.rows)
        throw limitExceededError(request.limits, "rows", `"${parameter.name}" has too many options`);
      checkMemory(request.limits, options.size);
    }
    return statement.selection.ordered;
  });
  if (isOrdered) return [...options.values()];
  const collator = new Intl.Collator(request.locale, { numeric: true });
  const byLabel = (a: ParameterValue, b: ParameterValue) => collator.compare(a.label ?? a.text, b.label ?? b.text);
  return runYielding(sortSteps([...options.values()], byLabel), yielder);
}
