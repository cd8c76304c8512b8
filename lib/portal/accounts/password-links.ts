// The links by which a user chooses a password: an invitation, and the one for a forgotten password.

import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { type Account, normalizeEmail, requirePasswordAccount } from "../../access/accounts.ts";
import { OneTimeTokens, type TokenHolder } from "../../access/one-time-tokens.ts";
import type { RefusalLimit } from "../../access/refusal-limit.ts";
import { Throttle, tooManyAttempts } from "../../access/throttle.ts";
import { forbiddenError } from "../../define/access.ts";
import { invalidOptionError, messageOf } from "../../errors/greenbar-error.ts";
import { quote } from "../../errors/hints.ts";
import { msg } from "../../errors/message.ts";
import { createTranslator, type Translate } from "../../i18n/translate.ts";
import type { Mail } from "../../jobs/mailer.ts";
import type { Services } from "../../jobs/services.ts";
import { log, loggable } from "../../telemetry/log.ts";

export interface Invitation {
  /** Given only if no mail went out, for the administrator to pass on. */
  readonly link?: string;
  /** Why the mail server did not take it. */
  readonly mailFailure?: string;
}

/** The work for a reset starts within this span, so that it slows neither the answer nor any one later request. */
const RESET_DELAY_MILLISECONDS = [100, 600] as const;

export class PasswordLinks {
  /** Whether a forgotten password can be reset. */
  readonly canMail: boolean;
  readonly #services: Services;
  readonly #origin: string;
  readonly #refusals: RefusalLimit;
  readonly #tokens: OneTimeTokens;
  readonly #throttle: Throttle;

  /** `origin` is the configured address. A request's Host could make a link lead to someone else's server. */
  constructor(services: Services, origin: string, refusals: RefusalLimit) {
    this.canMail = services.mailer.isConfigured;
    this.#services = services;
    this.#origin = origin;
    this.#refusals = refusals;
    this.#tokens = new OneTimeTokens(services.store);
    this.#throttle = new Throttle(services.store);
  }

  async #createLink(account: Account, purpose: "invitation" | "reset"): Promise<string> {
    return `${this.#origin}/sign-in/password?token=${await this.#tokens.issue(account, purpose)}`;
  }

  /** Not through the queue, which would keep the link in the database. Returns why it failed, if it did. */
  async #send(
    { email, locale }: Account,
    compose: (translate: Translate, name: string) => Pick<Mail, "subject" | "paragraphs">,
  ): Promise<string | undefined> {
    const { mailer, languages, engine, audit } = this.#services;
    const content = compose(createTranslator(languages.choose(locale)), engine.project.name);
    try {
      await mailer.send({ ...content, id: crypto.randomUUID(), to: email });
      return undefined;
    } catch (error) {
      const reason = messageOf(error);
      await audit.record({ actor: "", action: "failure", subject: email, detail: `link not mailed; ${reason}` });
      return reason;
    }
  }

  /** For a user who has no password yet. An earlier invitation stops working. */
  async invite(actor: string, idOrEmail: string): Promise<Invitation> {
    const { accounts, audit } = this.#services;
    const account = await accounts.get(idOrEmail);
    const { email } = account;
    requirePasswordAccount(account);
    if (account.passwordHash || account.disabled)
      throw invalidOptionError(
        msg("invitation.not-possible", "{email} has a password already, or is disabled.", { email: quote(email) }),
      );
    await this.#tokens.revoke(account, "invitation");
    const link = await this.#createLink(account, "invitation");
    await audit.record({ actor, action: "administration", subject: email, detail: "invited" });
    if (!this.canMail) return { link };
    const mailFailure = await this.#send(account, (translate, name) => ({
      subject: translate("Your invitation to {name}", { name }),
      paragraphs: [
        translate("You have been given an account at {name}. Open this link to choose your password:", { name }),
        link,
        translate("The link works once, within 7 days."),
      ],
    }));
    return mailFailure === undefined ? {} : { link, mailFailure };
  }

  invitedIds(): Promise<Set<string>> {
    return this.#tokens.invitedIds();
  }

  /** It does the same for every email before it returns, so neither its answer nor its time tells which exist. */
  async requestReset(typed: string, address: string): Promise<void> {
    this.#services.mailer.requireConfigured();
    const email = normalizeEmail(typed);
    if (!(await this.#throttle.admitResetRequest(email, address))) {
      const detail = `password reset, after too many attempts; from ${address}`;
      await this.#refusals.record(address, { actor: "", subject: email, detail });
      throw tooManyAttempts();
    }
    this.#mailResetLink(email, address).catch((error) => log("error", "reset-failed", loggable(error)));
  }

  async #mailResetLink(email: string, address: string): Promise<void> {
    await sleep(randomInt(...RESET_DELAY_MILLISECONDS));
    const { accounts, audit } = this.#services;
    const account = email.includes("@") ? await accounts.find(email) : undefined;
    // A user who only has tokens, or who signs in through a provider, must not gain a password this way.
    const isSent = account?.passwordHash && !account.disabled && (await this.#throttle.admitResetMail(email));
    const detail = `password reset requested; from ${address}`;
    await audit.record({ actor: "", action: isSent ? "administration" : "refusal", subject: email, detail });
    if (!isSent) return;
    const link = await this.#createLink(account, "reset");
    await this.#send(account, (translate, name) => ({
      subject: translate("A new password for {name}", { name }),
      paragraphs: [
        translate("Open this link to choose a new password:"),
        link,
        translate("The link works once, within an hour. If you did not ask for it, you need not do anything."),
      ],
    }));
  }

  /** Whom a link is for, while it works. */
  find(token: string): Promise<TokenHolder | undefined> {
    return this.#tokens.find(token, ["invitation", "reset"]);
  }

  /** Returns the account's email. It signs nobody in, so a second factor is still asked for. */
  async setPassword(token: string, password: string, address: string): Promise<string> {
    const holder = await this.find(token);
    if (holder) {
      const method = holder.purpose === "invitation" ? "invitation" : "reset link";
      const detail = `new password by ${method}; from ${address}`;
      if (await this.#services.accounts.setOwnPassword(holder.account, password, detail)) return holder.account.email;
    }
    const event = { actor: "", subject: "password link", detail: `unknown, used or expired; from ${address}` };
    const overLimit = await this.#refusals.record(address, event);
    throw overLimit ?? forbiddenError(msg("password-link.expired", "This link has been used, or has expired."));
  }
}
