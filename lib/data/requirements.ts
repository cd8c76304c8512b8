// The rules that a stored file was made under, as data. They go on guarding it when its report has changed or is gone.
import { createHash } from "node:crypto";
import { hasRole, toUser } from "../define/access.ts";
import type { User } from "../define/api/user.ts";
import type { Report } from "../define/report.ts";
import type { Viewer } from "./masks.ts";
import { listReportsToRun } from "./queries.ts";
import {
  answerQuestion,
  type BoundScope,
  collectScopes,
  givesAnswers,
  listSources,
  printScopeCondition,
  printSettings,
  type Rights,
  trackUserAccess,
} from "./rights.ts";
import type { Params } from "./statement.ts";

type Answers = Readonly<Record<string, string>>;

/** A scope is a function, which cannot be stored. This describes the users whom it is known to let see the rows. */
interface StoredScope {
  /** Tells whether the report still has this very scope, which can then be asked about any reader. */
  readonly fingerprint: string;
  /** What it asked about such users, with their answers. It would treat a reader with the same answers alike. */
  readonly admitted: readonly Answers[];
}

export interface Requirements {
  /** A reader needs a role of each list: the report's, each subreport's, and those that lifted each mask. */
  readonly roles: readonly (readonly string[])[];
  readonly scopes: readonly StoredScope[];
  /** Those whose `transaction` settings are in the file's rights. */
  readonly sources: readonly string[];
}

/** Records each role that is asked for separately, so that a role which a scope never asks for makes no difference. */
function trackRoles(user: User, answers: Record<string, string>): User {
  const whole = trackUserAccess(user, answers);
  const includes = (role: string) => {
    answers[`?${role}`] = answerQuestion(user, `?${role}`);
    return user.roles.includes(role);
  };
  const roles = new Proxy(user.roles, {
    get: (_, key) => (key === "includes" ? includes : Reflect.get(whole.roles, key)),
  });
  return Object.create(whole, { roles: { value: roles } });
}

function evaluateScope(scope: BoundScope, user: User): { condition: string | undefined; answers: Answers } {
  const answers: Record<string, string> = {};
  try {
    return { condition: printScopeCondition(scope, trackRoles(user, answers)), answers };
  } catch {
    return { condition: "refused", answers };
  }
}

/** A scope's source code does not show a change in a function that it calls, so its result for a user without rights counts too. */
function fingerprintScope(scope: BoundScope): string {
  const behaviour = evaluateScope(scope, toUser());
  return createHash("sha256")
    .update(JSON.stringify([scope.place, String(scope.scope), behaviour]))
    .digest("base64url");
}

function toStoredScope(scope: BoundScope, creator: User, reportRoles: readonly string[]): StoredScope {
  const { answers } = evaluateScope(scope, creator);
  const askedRoles = Object.keys(answers).flatMap((question) => (question.startsWith("?") ? [question.slice(1)] : []));
  const seeingAll = [...new Set([...askedRoles, ...reportRoles])]
    .map((role) => evaluateScope(scope, toUser({ roles: [role] })))
    .filter(({ condition }) => condition === undefined);
  return { fingerprint: fingerprintScope(scope), admitted: [answers, ...seeingAll.map((outcome) => outcome.answers)] };
}

export function computeRequirements(report: Report, params: Params, creator: User): Requirements {
  const roles = listReportsToRun(report, creator).flatMap(({ roles: own, masks }) => {
    const lifted = masks.map(({ unlessRoles }) => unlessRoles).filter((lifting) => hasRole(creator, lifting));
    return own ? [own, ...lifted] : lifted;
  });
  return {
    roles,
    scopes: collectScopes(report, params, creator).map((scope) => toStoredScope(scope, creator, roles.flat())),
    sources: listSources(report, params, creator),
  };
}

/** Whether a reader is one for whom queries, callbacks and `transaction` would have done as they did for a file's creator. */
export function isTreatedAlike(viewer: Viewer, rights: Rights, sources: readonly string[]): boolean {
  return givesAnswers(viewer.user, rights.facts) && printSettings(viewer, sources) === rights.settings;
}

/** `checked` are the scopes that the report has today, which the caller has already checked the reader against. */
export function meetsRequirements(user: User, requirements: Requirements, checked: readonly BoundScope[]): boolean {
  const inForce = checked.map(fingerprintScope);
  const passes = ({ fingerprint, admitted }: StoredScope) =>
    inForce.includes(fingerprint) || admitted.some((answers) => givesAnswers(user, answers));
  return requirements.roles.every((roles) => hasRole(user, roles)) && requirements.scopes.every(passes);
}
