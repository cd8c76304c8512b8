// Carries the access rules of a pack's parts over to the pack, so that its stored files are guarded like any report's.
import { sql } from "drizzle-orm";
import { hasRole, isOpenTo } from "../define/access.ts";
import type { RowScope, User } from "../define/api/user.ts";
import { guessSelection, SAMPLE_USER } from "../define/check.ts";
import type { Query } from "../define/query/query.ts";
import type { Report } from "../define/report.ts";
import { listQueries } from "./queries.ts";
import { bindScopes, collectScopes, printScopeCondition, trackUserAccess } from "./rights.ts";
import { type Params, toScopeCondition } from "./statement.ts";

/** A stored file knows a scope by its text, which must therefore tell one rule from another. */
function toRule(name: string, decide: (user: User) => ReturnType<RowScope<object>>): RowScope<object> {
  const rule: RowScope<object> = (_, user) => {
    const result = decide(user);
    return result === true || sql`${name} ${toScopeCondition(result)}`;
  };
  return Object.assign(rule, { toString: () => name });
}

function listRules(part: Report, number: number): RowScope<object>[] {
  return listQueries(part, SAMPLE_USER).flatMap(({ report }, index) => {
    const place = `part ${number} ${part.id} query ${index}`;
    const runsFor = (user: User) => isOpenTo(user, part) && listQueries(part, user)[index]?.runs === true;
    const scopes = bindScopes(place, { selection: guessSelection(report) } as Query, report.scopes);
    return [
      toRule(`${place} roles`, runsFor),
      ...scopes.map(({ scope, row }) => toRule(`${place} ${scope}`, (user) => !runsFor(user) || scope(row, user))),
      ...report.masks.map((mask) =>
        toRule(`${place} ${JSON.stringify(mask)}`, (user) => hasRole(user, mask.unlessRoles)),
      ),
    ];
  });
}

/**
 * Gives a pack a scope for each role, scope and mask of its parts, which is `true` for a user from whom that rule keeps
 * nothing. They are only compared, and never sent: the parts' own statements apply the rules.
 */
export function withPartRules(report: Report): Report {
  const scopes = (report.pack?.parts ?? []).flatMap((part, index) => listRules(part.report, index + 1));
  return Object.freeze({ ...report, scopes });
}

/** Notes in `facts` what a part's queries, and the scopes of its option lists, ask about a user. */
export function notePartFacts(part: Report, params: Params, user: User, facts: Record<string, string>): void {
  const optionScopes = collectScopes(part, params, user, facts).filter(({ place }) => !place.startsWith("query "));
  for (const scope of optionScopes) printScopeCondition(scope, trackUserAccess(user, facts));
}
