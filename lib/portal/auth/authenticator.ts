// Finds out who made a request, from its session cookie, its API token or its embed token.
import type { Account } from "../../access/accounts.ts";
import type { ApiTokens } from "../../access/api-tokens.ts";
import { ANONYMOUS_CALLER, accountAsCaller, type Caller } from "../../access/caller.ts";
import { verifyEmbedToken } from "../../access/embed-token.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import type { LoadedProject } from "../../project/load-project.ts";
import { type HeaderReader, LOCAL_HEADER } from "../http/internal-headers.ts";
import type { SessionCookie } from "./session-cookie.ts";

/** Where a request came in. The portal's pages accept only a cookie, embeds only an embed token, and the API any. */
export type Channel = "portal" | "embed" | "api";

export interface Authentication {
  readonly caller: Caller;
  readonly account?: Account;
  /** Why the credentials were refused or could not be checked. The caller is then anonymous. */
  readonly error?: unknown;
}

export type DemoUsers = LoadedProject["demoUsers"];

interface AuthenticatorOptions {
  readonly apiTokens: ApiTokens;
  readonly session: SessionCookie;
  readonly embedSecret: string;
  /** Empty unless the portal runs as the demo. */
  readonly demoUsers: DemoUsers;
}

function readBearerToken(headers: HeaderReader): string | undefined {
  return /^Bearer +(\S*)/i.exec(headers.get("authorization") ?? "")?.[1];
}

export class Authenticator {
  readonly #options: AuthenticatorOptions;

  constructor(options: AuthenticatorOptions) {
    this.#options = options;
  }

  /** The accounts that need no password. Only a request from this machine has them. */
  demoUsers(headers: HeaderReader): DemoUsers {
    return headers.get(LOCAL_HEADER) ? this.#options.demoUsers : {};
  }

  /** Never rejects. The account is read anew for each request, so a change to it holds at once. */
  async authenticate(channel: Channel, headers: HeaderReader, embedToken: string | null): Promise<Authentication> {
    try {
      if (channel !== "portal" && embedToken !== null) return await this.#byEmbedToken(embedToken);
      if (channel === "embed") return { caller: ANONYMOUS_CALLER };
      const apiToken = channel === "api" ? readBearerToken(headers) : undefined;
      if (apiToken !== undefined) return await this.#byApiToken(apiToken, headers);
      return await this.#bySession(headers);
    } catch (error) {
      return { caller: ANONYMOUS_CALLER, error };
    }
  }

  async #byEmbedToken(token: string): Promise<Authentication> {
    const grant = await verifyEmbedToken(token, this.#options.embedSecret);
    return { caller: { kind: "embed", user: grant.user ?? {}, grant } };
  }

  async #byApiToken(token: string, headers: HeaderReader): Promise<Authentication> {
    const account = await this.#options.apiTokens.findAccount(token);
    if (account && this.#isUsable(account, headers)) return { caller: accountAsCaller(account), account };
    throw new GreenbarError(
      "unauthenticated",
      msg("token.invalid", "The API token is unknown, expired or revoked, or its user is disabled."),
    );
  }

  async #bySession(headers: HeaderReader): Promise<Authentication> {
    const account = (await this.#options.session.find(headers))?.account;
    if (account && this.#isUsable(account, headers)) return { caller: accountAsCaller(account), account };
    return { caller: ANONYMOUS_CALLER };
  }

  #isUsable(account: Account, headers: HeaderReader): boolean {
    if (account.disabled) return false;
    return !account.demo || account.email in this.demoUsers(headers);
  }
}
