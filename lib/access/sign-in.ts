// The ways to sign in: by password and second factor, by OpenID Connect, and as a demo user.
import type { Identity } from "../define/api/user.ts";
import type { Store } from "../store/store.ts";
import { type Account, type Accounts, normalizeEmail } from "./accounts.ts";
import type { Audit } from "./audit.ts";
import { OneTimeTokens } from "./one-time-tokens.ts";
import { verifyPassword } from "./passwords.ts";
import { accountEmail, type ProviderUser, syncAccount } from "./provider-accounts.ts";
import type { RefusalLimit } from "./refusal-limit.ts";
import { accounts } from "./schema.ts";
import type { SecondFactorPolicy } from "./second-factor-policy.ts";
import { challengeExpired, type SecondFactors } from "./second-factors.ts";
import { Throttle, tooManyAttempts } from "./throttle.ts";
import { normalizeRights } from "./user-rights.ts";

interface SignInOptions {
  readonly store: Store;
  readonly accounts: Accounts;
  readonly audit: Audit;
  readonly refusals: RefusalLimit;
  readonly secondFactors: SecondFactors;
  readonly secondFactorPolicy: SecondFactorPolicy;
}

/** What the right password leads to. A challenge is a secret that gives no session until a code is added to it. */
type PasswordOutcome = { readonly account: Account } | { readonly challenge: string };

interface Challenge {
  readonly account: Account;
  /** The secret to put into an authenticator app, if the user has none yet. */
  readonly newSecret?: string;
}

/** Each attempt is written to the audit. `address` is always the client's network address. */
export class SignIn {
  readonly #store: Store;
  readonly #accounts: Accounts;
  readonly #audit: Audit;
  readonly #refusals: RefusalLimit;
  readonly #throttle: Throttle;
  readonly #tokens: OneTimeTokens;
  readonly #secondFactors: SecondFactors;
  readonly #secondFactorPolicy: SecondFactorPolicy;

  constructor(options: SignInOptions) {
    this.#store = options.store;
    this.#accounts = options.accounts;
    this.#audit = options.audit;
    this.#refusals = options.refusals;
    this.#throttle = new Throttle(options.store);
    this.#tokens = new OneTimeTokens(options.store);
    this.#secondFactors = options.secondFactors;
    this.#secondFactorPolicy = options.secondFactorPolicy;
  }

  async #recordSignIn(account: Account, method: string): Promise<Account> {
    await this.#audit.record({ actor: account.email, action: "sign-in", subject: account.email, detail: method });
    return account;
  }

  async #recordRefusal(email: string, method: string, address: string): Promise<undefined> {
    await this.#refusals.record(address, {
      actor: "",
      subject: email,
      detail: `sign-in by ${method}; from ${address}`,
    });
    return undefined;
  }

  /** The account, if this is its password. That is not enough for a session: see `byPassword`. */
  async checkPassword(typed: string, password: string, address: string): Promise<Account | undefined> {
    const email = normalizeEmail(typed);
    if (!(await this.#throttle.admit(email, address))) {
      await this.#recordRefusal(email, "password, after too many attempts", address);
      throw tooManyAttempts();
    }
    const account = email.includes("@") ? await this.#accounts.find(email) : undefined;
    const matches = await verifyPassword(password, account?.passwordHash);
    if (!account || !matches || account.disabled) {
      // The throttle has bounded these already. They bypass the limit on refusals, so that a flood cannot hide a guess.
      const detail = `sign-in by password; from ${address}`;
      await this.#audit.record({ actor: "", action: "refusal", subject: email, detail });
      return undefined;
    }
    await this.#throttle.recordSuccess(account, address);
    return account;
  }

  async byPassword(typed: string, password: string, address: string): Promise<PasswordOutcome | undefined> {
    const account = await this.checkPassword(typed, password, address);
    if (!account) return undefined;
    const { enabled, required } = await this.#secondFactorPolicy.status(account);
    if (enabled || required) return { challenge: await this.createChallenge(account) };
    return { account: await this.#recordSignIn(account, "password") };
  }

  /** Only for an account whose password has just been checked. */
  createChallenge(account: Account): Promise<string> {
    return this.#tokens.issue(account, "challenge");
  }

  async findChallenge(challenge: string): Promise<Challenge | undefined> {
    const account = (await this.#tokens.find(challenge, ["challenge"]))?.account;
    if (!account) return undefined;
    const { enabled } = await this.#secondFactorPolicy.status(account);
    return enabled ? { account } : { account, newSecret: this.#secondFactors.secretFor(challenge) };
  }

  /** The second step of a sign-in. If it sets up the user's app, there are recovery codes to show. */
  async byCode(
    challenge: string,
    code: string,
    address: string,
  ): Promise<{ account: Account; recoveryCodes?: string[] }> {
    const found = await this.findChallenge(challenge);
    if (!found) throw challengeExpired();
    if (found.newSecret) {
      const enrolment = await this.#secondFactors.enrol(found.account, challenge, code, address);
      await this.#recordSignIn(enrolment.account, "password and authenticator app");
      return enrolment;
    }
    const kind = await this.#secondFactors.verify(found.account, code, address);
    if (!(await this.#tokens.consume(challenge))) throw challengeExpired();
    return { account: await this.#recordSignIn(found.account, `password and ${kind}`) };
  }

  /** `identity` holds the rights that the config gives the user, if it lets them in. */
  async byProvider(
    user: ProviderUser,
    identity: Identity | undefined,
    address: string,
  ): Promise<{ account: Account } | { refusal: string }> {
    const refuse = async (refusal: string) => {
      await this.#recordRefusal(accountEmail(user), `OpenID Connect: ${refusal}`, address);
      return { refusal };
    };
    if (!identity) return refuse("the config's user function turned the user away");
    const account = await syncAccount(this.#store, this.#audit, user, identity);
    if (!account) return refuse("another account has this email");
    if (account.disabled) return refuse("the account is disabled");
    return { account: await this.#recordSignIn(account, "OpenID Connect") };
  }

  async asDemo(given: string, identity: Identity, address: string): Promise<Account | undefined> {
    const email = normalizeEmail(given);
    const { roles = [], attributes = {} } = normalizeRights(identity);
    await this.#store.insert(accounts).values({ email, roles, attributes, demo: true }).onConflictDoNothing();
    const account = await this.#accounts.find(email);
    if (!account?.demo || account.disabled) return this.#recordRefusal(email, "demo account", address);
    return this.#recordSignIn(account, "demo account");
  }
}
