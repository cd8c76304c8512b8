import { PgDialect } from "drizzle-orm/pg-core";
import type { RowScope, User } from "../define/api/user.ts";
import { designFor } from "../define/check.ts";
import type { Report } from "../define/report.ts";
import { selectBuilder, selectionOf } from "../define/selection.ts";
import { weakMemo } from "../memo.ts";
import { masksFor, type Viewer } from "./masks.ts";
import { columnsOf, conditionOf } from "./statement.ts";

/** All that a run's rows owe to who it was for. It is plain data, and is stored with files and snapshots. */
export interface Rights {
  /** The conditions that scopes gave, other than `true`. */
  readonly scopes: readonly string[];
  readonly masks: readonly string[];
  /** What callbacks asked about the user, with the answers. */
  readonly facts: Readonly<Record<string, string>>;
  readonly settings: string;
}

function answerOf(user: User, question: string): string {
  try {
    return JSON.stringify(
      question === "id" || question === "roles" ? user[question] : user.attributeList(question.slice(1)),
    );
  } catch {
    return "none";
  }
}

/** A user who notes in `facts` what is asked of them. */
export function noting(user: User, facts: Record<string, string>): User {
  const note = (question: string) => {
    facts[question] ??= answerOf(user, question);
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

/** A report and all its subreports that have a query. */
const queriesOf: (report: Report) => Report[] = weakMemo((report) => [
  report,
  ...designFor(report, { fields: undefined, keyKinds: [] }, report.conventions).parts.flatMap((part) =>
    part.report.query ? queriesOf(part.report) : [],
  ),
]);

const dialect = new PgDialect();

/** Builds a run's queries without sending them. Fields go by name, so that a changed select leaves the rights as they were. */
export function rightsFor(report: Report, params: Readonly<Record<string, unknown>>, viewer: Viewer): Rights {
  const facts: Record<string, string> = {};
  const context = { db: selectBuilder(), params, user: noting(viewer.user, facts) };
  const describe = (place: string, select: unknown, scopes: readonly RowScope<object>[]) => {
    const selection = selectionOf(select);
    const row = columnsOf(selection, (index) => JSON.stringify(selection.fields[index]?.name));
    return scopes.flatMap((scope) => {
      const result = scope(row, viewer.user);
      const { sql: text, params: values } = dialect.sqlToQuery(conditionOf(result));
      return result === true
        ? []
        : JSON.stringify([place, text, values], (_, value) => (typeof value === "bigint" ? String(value) : value));
    });
  };
  const queries = queriesOf(report);
  // An option list guards the rows that its value selects.
  const guards = report.parameters.filter(
    ({ name, options }) => typeof options === "function" && params[name] !== undefined,
  );
  const sources = new Set([report, ...guards].map(({ source }) => source));
  return {
    scopes: [
      ...queries.flatMap(({ query, scopes }, index) => describe(`query ${index}`, query?.(context), scopes)),
      ...guards.flatMap(({ name, options, scope }) =>
        typeof options === "function" ? describe(name, options(context), scope ? [scope] : []) : [],
      ),
    ],
    masks: queries.flatMap(({ masks }, index) =>
      masksFor(masks, viewer.user).map(({ field, pattern, pseudonym }) =>
        JSON.stringify([index, field, pattern ?? pseudonym]),
      ),
    ),
    facts,
    settings: JSON.stringify([...sources].map((source) => viewer.settings(source))),
  };
}

/** Whether a user, who has the rights `own` now, may see all that was read under the rights `then`. */
export function covers(user: User, own: Rights, then: Rights): boolean {
  return (
    own.settings === then.settings &&
    own.scopes.every((scope) => then.scopes.includes(scope)) &&
    own.masks.every((mask) => then.masks.includes(mask)) &&
    Object.keys({ ...own.facts, ...then.facts }).every((question) => then.facts[question] === answerOf(user, question))
  );
}
