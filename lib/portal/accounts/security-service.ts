// What signed-in users can do about their own password, second factor, sessions and API tokens.
import type { Account } from "../../access/accounts.ts";
import type { ApiToken } from "../../access/api-tokens.ts";
import type { SecondFactorStatus } from "../../access/second-factor-policy.ts";
import type { SessionSummary } from "../../access/sessions.ts";
import { forbiddenError } from "../../define/access.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import type { RequestContext } from "../request-context.ts";
import type { PortalServices } from "../services.ts";

/** A session alone changes no credential, so that a browser left open does not give the account away. */
export class SecurityService {
  readonly #services: PortalServices;
  readonly #context: RequestContext;
  readonly #account: Account;

  constructor(services: PortalServices, context: RequestContext) {
    this.#services = services;
    this.#context = context;
    this.#account = context.requireAccount();
  }

  async #confirmPassword(password: string): Promise<void> {
    const verified = await this.#services.signIn.checkPassword(this.#account.email, password, this.#context.address);
    if (!verified) throw forbiddenError(msg("password.wrong", "The current password is not right."));
  }

  async #confirmBothFactors(password: string, code: string): Promise<void> {
    await this.#confirmPassword(password);
    await this.#services.secondFactors.verify(this.#account, code, this.#context.address);
  }

  /** The account's sessions end, this one too. */
  async changePassword(currentPassword: string, password: string): Promise<void> {
    await this.#confirmPassword(currentPassword);
    await this.#services.accounts.change(this.#account.email, this.#account.id, { password });
  }

  secondFactor(): Promise<SecondFactorStatus> {
    return this.#services.secondFactorPolicy.status(this.#account);
  }

  /** Returns a challenge. The rest is as for a user who must set one up to sign in. */
  async beginEnrolment(password: string): Promise<string> {
    await this.#confirmPassword(password);
    return this.#services.signIn.createChallenge(this.#account);
  }

  async renewRecoveryCodes(password: string, code: string): Promise<string[]> {
    await this.#confirmBothFactors(password, code);
    return this.#services.secondFactors.renewRecoveryCodes(this.#account);
  }

  /** The account's sessions end. If one is required, the next sign-in sets up another. */
  async removeSecondFactor(password: string, code: string): Promise<void> {
    await this.#confirmBothFactors(password, code);
    await this.#services.secondFactorPolicy.remove(this.#account.email, this.#account);
  }

  sessions(): Promise<SessionSummary[]> {
    return this.#services.sessions.list(this.#account);
  }

  async endSession(id: string): Promise<void> {
    const session = (await this.sessions()).find((each) => each.id === id);
    if (!session) throw new GreenbarError("not-found", msg("session.unknown", "That session has ended already."));
    await this.#services.sessions.end(id);
    const detail = `session from ${session.address} ended`;
    await this.#context.record({ action: "administration", subject: this.#account.email, detail });
  }

  tokens(): Promise<ApiToken[]> {
    return this.#services.apiTokens.list(this.#account.id);
  }

  revokeToken(id: string): Promise<void> {
    return this.#services.apiTokens.revoke(this.#account.email, id, this.#account.id);
  }
}
