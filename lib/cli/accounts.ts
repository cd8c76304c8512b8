// The commands that manage users and their API tokens.
import { text } from "node:stream/consumers";
import { type AccountChanges, Accounts } from "../access/accounts.ts";
import { ApiTokens } from "../access/api-tokens.ts";
import { Audit } from "../access/audit.ts";
import { RefusalLimit } from "../access/refusal-limit.ts";
import { SecondFactorPolicy } from "../access/second-factor-policy.ts";
import { listAttributes, parseAttributes } from "../access/user-rights.ts";
import { Engine } from "../engine/engine.ts";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import type { Services } from "../jobs/services.ts";
import { deleteUser } from "../portal/accounts/delete-user.ts";
import { PasswordLinks } from "../portal/accounts/password-links.ts";

export interface UserFlags {
  readonly role?: string[] | false;
  readonly attribute?: string[] | false;
  readonly passwordStdin?: boolean;
  readonly disable?: boolean;
  readonly enable?: boolean;
}

const ACTOR = "command line";

interface AccountServices {
  readonly accounts: Accounts;
  readonly apiTokens: ApiTokens;
  readonly secondFactors: SecondFactorPolicy;
}

async function withAccounts(work: (services: AccountServices) => Promise<unknown>): Promise<void> {
  const engine = await Engine.open(".", process.env);
  try {
    const store = await engine.databases.store();
    const audit = new Audit(store);
    const accounts = new Accounts(store, audit);
    await work({
      accounts,
      apiTokens: new ApiTokens(store, audit, accounts),
      secondFactors: new SecondFactorPolicy(store, audit),
    });
  } finally {
    await engine.close();
  }
}

/** For the commands that reach beyond accounts. The portal's code is slow to load, so the others do without it. */
async function withServices(work: (services: Services) => Promise<unknown>): Promise<void> {
  const { openServices } = await import("../portal/wiring.ts");
  const services = await openServices(".", process.env);
  try {
    await work(services);
  } finally {
    services.mailer.close();
    await services.engine.close();
  }
}

async function readPassword(): Promise<string> {
  const input = await text(process.stdin);
  return input.replace(/\r?\n$/, "");
}

function parseDisabled({ disable, enable }: UserFlags): boolean | undefined {
  if (disable !== undefined) return disable;
  return enable === undefined ? undefined : false;
}

/** `--no-role` and `--no-attribute` arrive as `false`, and clear the list. */
async function parseChanges(flags: UserFlags): Promise<AccountChanges> {
  const { role, attribute, passwordStdin } = flags;
  return {
    roles: role === false ? [] : role,
    attributes: attribute === undefined ? undefined : parseAttributes(attribute || []),
    password: passwordStdin ? await readPassword() : undefined,
    disabled: parseDisabled(flags),
  };
}

export async function addUser(email: string, flags: UserFlags): Promise<void> {
  const changes = await parseChanges(flags);
  await withAccounts(({ accounts }) => accounts.add(ACTOR, email, changes));
}

export async function changeUser(email: string, flags: UserFlags): Promise<void> {
  const changes = await parseChanges(flags);
  if (Object.values(changes).every((value) => value === undefined))
    throw new GreenbarError(
      "invalid-option",
      msg("cli.nothing-to-change", "Say what to change. --help lists the options."),
    );
  await withAccounts(({ accounts }) => accounts.change(ACTOR, email, changes));
}

export function unlockUser(email: string): Promise<void> {
  return withAccounts(({ accounts }) => accounts.unlock(ACTOR, email));
}

/** Prints the link if it was not mailed. */
export function inviteUser(email: string): Promise<void> {
  return withServices(async (services) => {
    const { url, defaults } = services.engine.project;
    if (!url)
      throw new GreenbarError(
        "invalid-project",
        msg("invitation.no-url", "Set GREENBAR_URL to the portal's address, which the link needs."),
      );
    const refusals = new RefusalLimit(services.audit, defaults.limits.requestsPerMinute);
    const { link, mailFailure } = await new PasswordLinks(services, url, refusals).invite(ACTOR, email);
    if (mailFailure) console.error(`Warning: ${mailFailure} Pass the link on yourself.`);
    console.log(link ?? "The invitation was mailed.");
  });
}

export function removeUser(email: string, { schedulesTo }: { schedulesTo?: string }): Promise<void> {
  return withServices((services) => deleteUser(services, ACTOR, email, schedulesTo));
}

export function resetSecondFactor(email: string): Promise<void> {
  return withAccounts(async ({ accounts, secondFactors }) => secondFactors.remove(ACTOR, await accounts.get(email)));
}

export async function requireSecondFactor(
  email: string | undefined,
  { all = false, off = false }: { all?: boolean; off?: boolean },
): Promise<void> {
  if (all === (email !== undefined))
    throw new GreenbarError("invalid-option", msg("cli.email-or-all", "Give either an email or --all."));
  await withAccounts(async ({ accounts, secondFactors }) => {
    if (email === undefined) return secondFactors.requireOfAll(ACTOR, !off);
    return secondFactors.requireOf(ACTOR, await accounts.get(email), !off);
  });
}

export function listUsers(): Promise<void> {
  return withAccounts(async ({ accounts }) => {
    for (const account of await accounts.list()) {
      const state = account.disabled ? "disabled" : "enabled";
      console.log([account.email, state, account.roles.join(), listAttributes(account).join()].join("\t"));
    }
  });
}

export function createToken(email: string, { name, days }: { name: string; days?: number }): Promise<void> {
  return withAccounts(async ({ apiTokens }) => console.log(await apiTokens.create(ACTOR, email, name, days)));
}

export function listTokens(email: string): Promise<void> {
  return withAccounts(async ({ apiTokens }) => {
    for (const { id, name, expiresAt } of await apiTokens.list(email))
      console.log([id, name, expiresAt?.toISOString() ?? "never expires"].join("\t"));
  });
}

export function revokeToken(id: string): Promise<void> {
  return withAccounts(({ apiTokens }) => apiTokens.revoke(ACTOR, id));
}
