// Works out, without a database, all the ways in which a run's rows depend on its user: scopes, masks, settings, and what
// callbacks asked about the user. That is part of the cache's key, and decides who else may see a stored result.
import { sql } from "drizzle-orm";
import type { RowScope, User } from "../define/api/user.ts";
import type { Parameter } from "../define/params/parameter.ts";
import { type Query, type QueryFunction, readQuery } from "../define/query/query.ts";
import { CODE_SOURCE } from "../define/query/rows.ts";
import type { Report } from "../define/report.ts";
import { printSql } from "../define/selection.ts";
import { buildColumnRefs } from "./column-refs.ts";
import { applicableMasks, type Viewer } from "./masks.ts";
import { listQueries, listReportsToRun } from "./queries.ts";
import { type Params, toScopeCondition } from "./statement.ts";

/** All about a user that a run's rows depend on. It is plain data, and is stored with files and snapshots. */
export interface Rights {
  /** The conditions that scopes gave, other than `true`. */
  readonly scopes: readonly string[];
  readonly masks: readonly string[];
  /** What callbacks asked about the user, with the answers. */
  readonly facts: Readonly<Record<string, string>>;
  /** What the config's `transaction` sets for each source, as JSON. */
  readonly settings: string;
}

/** A question is `id`, `roles`, `@` and an attribute's name, or `?` and a role that the user may or may not have. */
export function answerQuestion(user: User, question: string): string {
  if (question.startsWith("?")) return String(user.roles.includes(question.slice(1)));
  try {
    if (question === "id" || question === "roles") return JSON.stringify(user[question]);
    return JSON.stringify(user.attributeList(question.slice(1)));
  } catch {
    return "none";
  }
}

/** Whether a user gives each of these answers. */
export function givesAnswers(user: User, answers: Readonly<Record<string, string>>): boolean {
  return Object.entries(answers).every(([question, answer]) => answerQuestion(user, question) === answer);
}

/** Wraps a user, to record in `facts` what is asked about them. */
export function trackUserAccess(user: User, facts: Record<string, string>): User {
  const note = (question: string) => {
    facts[question] ??= answerQuestion(user, question);
    return user;
  };
  return {
    get id() {
      return note("id").id;
    },
    get roles() {
      return note("roles").roles;
    },
    attribute: (name) => note(`@${name}`).attribute(name),
    attributeList: (name) => note(`@${name}`).attributeList(name),
  };
}

/** One of the scopes of a run, with the row that it is given. */
export interface BoundScope {
  /** `query` and its index among the run's, or the name of the parameter whose options it guards. */
  readonly place: string;
  readonly scope: RowScope<object>;
  readonly row: object;
}

/** The parameters whose value came from a queried list. Whoever is not offered that value may not see its rows. */
function guardingParameters({ parameters }: Report, params: Params): Parameter[] {
  return parameters.filter(({ name, options }) => typeof options === "function" && params[name] !== undefined);
}

/** The databases that a run reads for a user. */
export function listSources(report: Report, params: Params, user: User): string[] {
  const optionSources = guardingParameters(report, params).map(({ source }) => source);
  const querySources = listReportsToRun(report, user).map(({ source }) => source);
  return [...new Set([report.source, ...optionSources, ...querySources])].filter((source) => source !== CODE_SOURCE);
}

/** Fields go by name, so that a changed select leaves the rights as they were. */
export function bindScopes(place: string, { selection }: Query, scopes: readonly RowScope<object>[]): BoundScope[] {
  const byName = (name: unknown) => sql.raw(JSON.stringify(String(name)));
  const row = selection
    ? buildColumnRefs(selection, (index) => byName(selection.fields[index]?.name))
    : new Proxy({}, { get: (_, name) => byName(name) });
  return scopes.map((scope) => ({ place, scope, row }));
}

/** Builds a run's queries without sending them. `facts` gets what they ask about the user. */
export function collectScopes(
  report: Report,
  params: Params,
  user: User,
  facts: Record<string, string> = {},
): BoundScope[] {
  const context = { params, user: trackUserAccess(user, facts) };
  const queryScopes = listQueries(report, user).flatMap(({ report: { query, scopes }, runs }, index) => {
    const place = `query ${index}`;
    // A subreport that is left out counts as one whose scope lets no row through.
    return runs ? bindScopes(place, readQuery(query?.(context)), scopes) : [{ place, scope: () => false, row: {} }];
  });
  const optionScopes = guardingParameters(report, params).flatMap(({ name, options, scope }) =>
    bindScopes(name, readQuery((options as QueryFunction)(context)), scope ? [scope] : []),
  );
  return [...queryScopes, ...optionScopes];
}

/** The condition that a scope gives for a user, as text; undefined if it lets every row through. */
export function printScopeCondition({ place, scope, row }: BoundScope, user: User): string | undefined {
  const result = scope(row, user);
  if (result === true) return undefined;
  const { sql: text, params: values } = printSql(toScopeCondition(result));
  return JSON.stringify([place, text, values], (_, value) => (typeof value === "bigint" ? String(value) : value));
}

export function computeRights(report: Report, params: Params, viewer: Viewer): Rights {
  const { user } = viewer;
  const facts: Record<string, string> = {};
  return {
    scopes: collectScopes(report, params, user, facts).flatMap((scope) => printScopeCondition(scope, user) ?? []),
    masks: listQueries(report, user).flatMap(({ report: { masks } }, index) =>
      applicableMasks(masks, user).map(({ field, pattern, leading, pseudonym }) =>
        JSON.stringify([index, field, pattern ?? pseudonym, ...(leading ? [leading] : [])]),
      ),
    ),
    facts,
    settings: printSettings(viewer, listSources(report, params, user)),
  };
}

export function printSettings(viewer: Viewer, sources: readonly string[]): string {
  return JSON.stringify(sources.map((source) => viewer.settings(source)));
}

/** Whether a user, who has the rights `own` now, may see all that was read under the rights `stored`. */
export function rightsCover(user: User, own: Rights, stored: Rights): boolean {
  if (own.settings !== stored.settings) return false;
  const hasNoFurtherScope = own.scopes.every((scope) => stored.scopes.includes(scope));
  const hasNoFurtherMask = own.masks.every((mask) => stored.masks.includes(mask));
  if (!hasNoFurtherScope || !hasNoFurtherMask) return false;
  const questions = Object.keys({ ...own.facts, ...stored.facts });
  return questions.every((question) => stored.facts[question] === answerQuestion(user, question));
}
