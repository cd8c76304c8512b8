// The cookie that names a session. It has next-auth's encrypted format, since next-auth's routes set it too.
import { createRequire } from "node:module";
import type { Account } from "../../access/accounts.ts";
import { type LiveSession, SESSION_SECONDS, type Sessions } from "../../access/sessions.ts";
import { getClientAddress } from "../http/internal-headers.ts";

const jwt = createRequire(import.meta.url)("next-auth/jwt") as typeof import("next-auth/jwt");

type HeaderList = Pick<Headers, "get">;

/** All that the cookie holds. The account, with its roles and attributes, is read for each request. */
export type SessionClaims = { readonly sid: string };

export class SessionCookie {
  readonly name: string;
  /** Of the cookie that holds a challenge, between the right password and the second factor. */
  readonly challengeName: string;
  readonly secret: string;
  readonly seconds: number = SESSION_SECONDS;
  readonly options: { readonly httpOnly: true; readonly sameSite: "lax"; readonly path: "/"; readonly secure: boolean };
  readonly #sessions: Sessions;

  constructor(sessions: Sessions, secret: string, secure: boolean) {
    this.#sessions = sessions;
    this.name = `${secure ? "__Host-" : ""}greenbar-session`;
    this.challengeName = `${secure ? "__Host-" : ""}greenbar-challenge`;
    this.secret = secret;
    this.options = { httpOnly: true, sameSite: "lax", path: "/", secure };
  }

  /** Starts a session for the request's client. */
  async start(account: Account, headers: HeaderList): Promise<SessionClaims> {
    const client = { address: getClientAddress(headers), userAgent: headers.get("user-agent") ?? "" };
    return { sid: await this.#sessions.start(account, client) };
  }

  /** The cookie's value. */
  encode(claims: SessionClaims): Promise<string> {
    return jwt.encode({ token: claims, secret: this.secret, maxAge: this.seconds });
  }

  async #sessionId(headers: HeaderList): Promise<string | undefined> {
    const token = headers
      .get("cookie")
      ?.split(/;\s*/)
      .find((pair) => pair.startsWith(`${this.name}=`))
      ?.slice(this.name.length + 1);
    const claims = await jwt.decode({ token, secret: this.secret }).catch(() => null);
    return typeof claims?.sid === "string" ? claims.sid : undefined;
  }

  /** The request's session, unless it has none or that has ended. */
  async find(headers: HeaderList): Promise<LiveSession | undefined> {
    const id = await this.#sessionId(headers);
    return id ? this.#sessions.find(id) : undefined;
  }

  /** Ends the request's session, for every copy of its cookie. */
  async end(headers: HeaderList): Promise<void> {
    const id = await this.#sessionId(headers);
    if (id) await this.#sessions.end(id);
  }
}
