// Who is asking (a `Caller`), which reports they may open, and which parameters are locked for them.
import { forbiddenError, isOpenTo } from "../define/access.ts";
import type { Identity } from "../define/api/user.ts";
import { toCanonicalText } from "../define/params/parse-value.ts";
import type { Report } from "../define/report.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import type { Account } from "./accounts.ts";
import { ADMIN_ROLE } from "./administrators.ts";
import type { EmbedGrant } from "./embed-token.ts";

/**
 * Who is asking, and how they were authenticated. An `operator` is the command line or a program that calls `render`,
 * and can read the project's files anyway. Once a request is allowed, its queries run for a `Viewer`.
 */
export type Caller =
  | { readonly kind: "operator" | "account"; readonly user: Identity }
  | { readonly kind: "embed"; readonly user: Identity; readonly grant: EmbedGrant }
  | { readonly kind: "nobody"; readonly user: Identity };

export const ANONYMOUS_CALLER: Caller = { kind: "nobody", user: {} };

export function accountAsCaller({ email, roles, attributes }: Account): Caller {
  return { kind: "account", user: { id: email, roles, attributes } };
}

export function isAdministrator({ kind, user }: Caller): boolean {
  return kind === "account" && (user.roles?.includes(ADMIN_ROLE) ?? false);
}

/** Whether an embed token names the report. It is true for every other kind of caller. */
export function isGranted(caller: Caller, id: string): boolean {
  return caller.kind !== "embed" || caller.grant.report === id || (caller.grant.reports?.includes(id) ?? false);
}

/**
 * Whether a report exists for a caller. Every list, form, run and file goes through here.
 * A report that cannot be loaded has no roles to go by, so only those who can mend it see it.
 */
export function mayOpen(caller: Caller, id: string, report: Report | undefined): boolean {
  if (!report) return caller.kind === "operator" || isAdministrator(caller);
  if (caller.kind === "nobody") return report.public;
  return isGranted(caller, id) && isOpenTo({ roles: caller.user.roles ?? [] }, report);
}

/**
 * The parameters that an embed token locks. In a report that is drilled to, only those that the report has are locked.
 */
export function getLockedParams(caller: Caller, { id, parameters }: Report): Record<string, unknown> {
  if (caller.kind !== "embed") return {};
  const { params = {}, report } = caller.grant;
  return Object.fromEntries(
    Object.entries(params).filter(([name]) => id === report || parameters.some((parameter) => parameter.name === name)),
  );
}

/** Adds the locked values to the given ones. Throws if a given value differs from its lock. */
export function applyLockedParams(
  given: Readonly<Record<string, unknown>>,
  locked: Readonly<Record<string, unknown>>,
): Record<string, unknown> {
  const serialize = (value: unknown) => JSON.stringify([value].flat().map(toCanonicalText));
  const changed = Object.keys(locked).find(
    (name) => Object.hasOwn(given, name) && serialize(given[name]) !== serialize(locked[name]),
  );
  if (changed)
    throw forbiddenError(msg("parameter.locked", "The parameter {name} is locked.", { name: quote(changed) }));
  return { ...given, ...locked };
}
