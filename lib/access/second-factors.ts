// Sets up an account's authenticator app, and checks its codes and recovery codes. Each works once.
import { and, arrayContains, eq, lt, sql } from "drizzle-orm";
import { forbiddenError } from "../define/access.ts";
import { type Message, msg } from "../errors/message.ts";
import type { Store } from "../store/store.ts";
import type { Account } from "./accounts.ts";
import type { Audit } from "./audit.ts";
import { AppSecrets, findStep, generateRecoveryCodes, isAppCode, normalizeCode } from "./authenticator-codes.ts";
import { hashToken } from "./passwords.ts";
import { accounts, secondFactors } from "./schema.ts";
import { Throttle, tooManyAttempts } from "./throttle.ts";

interface Enrolment {
  /** With its new epoch, which a session must have now that the earlier ones have ended. */
  readonly account: Account;
  readonly recoveryCodes: string[];
}

const wrongCode = () => msg("second-factor.wrong-code", "The code is not right, or has been used already.");

export function challengeExpired(): Error {
  return forbiddenError(msg("second-factor.expired", "This sign-in has expired. Sign in again."));
}

/** `address` is always the client's network address. */
export class SecondFactors {
  readonly #store: Store;
  readonly #audit: Audit;
  readonly #secrets: AppSecrets;
  readonly #throttle: Throttle;

  constructor(store: Store, audit: Audit, projectSecret: string) {
    this.#store = store;
    this.#audit = audit;
    this.#secrets = new AppSecrets(projectSecret);
    this.#throttle = new Throttle(store);
  }

  #recordChange({ email }: Account, detail: string): Promise<void> {
    return this.#audit.record({ actor: email, action: "administration", subject: email, detail });
  }

  async #refusal({ email }: Account, address: string, reason: Message): Promise<Error> {
    await this.#audit.record({
      actor: "",
      action: "refusal",
      subject: email,
      detail: `second factor; from ${address}`,
    });
    return forbiddenError(reason);
  }

  /** The secret to put into the app, in Base32. */
  secretFor(challenge: string): string {
    return this.#secrets.forChallenge(challenge);
  }

  /** The code shows that the app has the secret. Sessions that began without a second factor end. */
  async enrol(account: Account, challenge: string, typed: string, address: string): Promise<Enrolment> {
    if (!(await this.#throttle.admitCode(account.email))) throw tooManyAttempts();
    const secret = this.secretFor(challenge);
    const lastStep = findStep(secret, normalizeCode(typed));
    if (lastStep === undefined) throw await this.#refusal(account, address, wrongCode());
    const { codes, hashes } = generateRecoveryCodes();
    const enrolled = await this.#store.transaction(async (transaction) => {
      const [updated] = await transaction
        .update(accounts)
        .set({ epoch: account.epoch + 1 })
        .where(and(eq(accounts.id, account.id), eq(accounts.epoch, account.epoch)))
        .returning();
      if (!updated) throw challengeExpired();
      await transaction.insert(secondFactors).values({
        accountId: account.id,
        secret: this.#secrets.encrypt(secret, account.id),
        lastStep,
        recoveryHashes: hashes,
      });
      return updated;
    });
    await this.#throttle.unlockCodes(account.email);
    await this.#recordChange(account, "second factor set up");
    return { account: enrolled, recoveryCodes: codes };
  }

  /** Each check is one statement that also uses the code up, so that two requests at once cannot share it. */
  async #spendAppCode(account: Account, code: string, address: string): Promise<boolean> {
    const isOwn = eq(secondFactors.accountId, account.id);
    const [factor] = await this.#store.select().from(secondFactors).where(isOwn);
    if (!factor) return false;
    const secret = this.#secrets.decrypt(factor.secret, account.id);
    if (secret === undefined) {
      const reason = msg(
        "second-factor.unreadable",
        "The portal’s secret has changed, so your app’s codes no longer work. Use a recovery code, or ask an administrator.",
      );
      throw await this.#refusal(account, address, reason);
    }
    const step = findStep(secret, code);
    if (step === undefined) return false;
    const used = await this.#store
      .update(secondFactors)
      .set({ lastStep: step })
      .where(and(isOwn, lt(secondFactors.lastStep, step)))
      .returning();
    return used.length > 0;
  }

  async #spendRecoveryCode({ id }: Account, code: string): Promise<boolean> {
    const hash = hashToken(code);
    const used = await this.#store
      .update(secondFactors)
      .set({ recoveryHashes: sql`array_remove(${secondFactors.recoveryHashes}, ${hash})` })
      .where(and(eq(secondFactors.accountId, id), arrayContains(secondFactors.recoveryHashes, [hash])))
      .returning();
    return used.length > 0;
  }

  /** Uses the code up and returns its kind, or throws. */
  async verify(account: Account, typed: string, address: string): Promise<"authenticator app" | "recovery code"> {
    if (!(await this.#throttle.admitCode(account.email))) throw tooManyAttempts();
    const code = normalizeCode(typed);
    const isFromApp = isAppCode(code);
    const isRight = await (isFromApp
      ? this.#spendAppCode(account, code, address)
      : this.#spendRecoveryCode(account, code));
    if (!isRight) throw await this.#refusal(account, address, wrongCode());
    await this.#throttle.recordRightCode(account.email);
    return isFromApp ? "authenticator app" : "recovery code";
  }

  /** The earlier ones stop working. */
  async renewRecoveryCodes(account: Account): Promise<string[]> {
    const { codes, hashes } = generateRecoveryCodes();
    await this.#store
      .update(secondFactors)
      .set({ recoveryHashes: hashes })
      .where(eq(secondFactors.accountId, account.id));
    await this.#recordChange(account, "new recovery codes");
    return codes;
  }
}
