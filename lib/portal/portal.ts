import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { type Account, Accounts } from "../access/accounts.ts";
import { Audit } from "../access/audit.ts";
import { verifyEmbedToken } from "../access/embed-token.ts";
import { type Caller, NOBODY } from "../access/gate.ts";
import { SignIn } from "../access/sign-in.ts";
import type { Store } from "../access/store.ts";
import { GreenbarError } from "../errors.ts";
import type { ProviderOptions } from "../project/config.ts";
import type { Engine } from "../project/engine.ts";
import { keyFor, secretOf } from "../project/secrets.ts";
import { fontFace } from "../render/html/css.ts";
import { LOCAL_HEADER } from "./bridge.ts";
import { isLoopback } from "./headers.ts";
import { problemResponse } from "./problem.ts";
import { Visit } from "./visit.ts";

const { decode } = createRequire(import.meta.url)("next-auth/jwt") as typeof import("next-auth/jwt");

/** Where a request came in, which decides what it may prove itself with: pages take a cookie, embeds a token, the API any. */
export type Door = "portal" | "embed" | "api";

/** A project as the routes see it. Reports are reached only through a `Visit`. */
export class Portal {
  readonly name: string;
  /** Where readers reach it. */
  readonly origin: string;
  readonly signIn: SignIn;
  readonly session: { readonly cookie: string; readonly secret: string; readonly secure: boolean };
  readonly providers: readonly (ProviderOptions & { readonly id: string; readonly secret: string })[];
  readonly #engine: Engine;
  readonly #audit: Audit;
  readonly #accounts: Accounts;
  readonly #embedSecret: string;
  readonly #demo: boolean;
  /** The `@font-face` rules of the project's fonts. A browser fetches only those that a page uses. */
  readonly #fontCss: string;
  readonly #fontPaths = new Map<string, string>();

  /** `address` is where it listens. */
  constructor(engine: Engine, store: Store, address: string) {
    const { setup } = engine;
    this.#engine = engine;
    this.name = setup.name;
    this.origin = setup.url ?? address;
    this.#audit = new Audit(store);
    this.#accounts = new Accounts(store, this.#audit);
    this.signIn = new SignIn(store, this.#accounts, this.#audit);
    this.#embedSecret = secretOf(setup, "GREENBAR_EMBED_SECRET");
    this.#demo = engine.databases.isDemo && !setup.url && isLoopback(new URL(address).hostname);
    const secure = this.origin.startsWith("https:");
    this.session = { secure, cookie: `${secure ? "__Host-" : ""}greenbar-session`, secret: keyFor(setup, "sessions") };
    this.providers = Object.entries(setup.providers).map(([id, provider]) => {
      const secret = setup.env[provider.secretEnv];
      if (!secret)
        throw new GreenbarError("invalid-project", `The provider "${id}" has no secret: set ${provider.secretEnv}.`);
      return { ...provider, id, secret };
    });
    this.#fontCss = setup.fonts.files
      .map((file) => {
        const name = `${file.family.replace(/[^\p{L}\p{N}]+/gu, "-")}-${file.weight}${file.italic ? "-italic" : ""}.ttf`;
        this.#fontPaths.set(name, file.path);
        return fontFace(file, `/api/fonts/${encodeURIComponent(name)}`);
      })
      .join("");
  }

  /** The one-click accounts, which there are only in the demo, for a request from this machine. */
  demoUsers(headers: Pick<Headers, "get">): Engine["setup"]["demoUsers"] {
    return this.#demo && headers.get(LOCAL_HEADER) ? this.#engine.setup.demoUsers : {};
  }

  async #signedIn(headers: Pick<Headers, "get">): Promise<Account | undefined> {
    const { cookie, secret } = this.session;
    const token = headers
      .get("cookie")
      ?.split(/;\s*/)
      .find((pair) => pair.startsWith(`${cookie}=`))
      ?.slice(cookie.length + 1);
    const claims = await decode({ token, secret }).catch(() => null);
    const account = claims?.sub ? await this.#accounts.find(claims.sub) : undefined;
    return account?.epoch === claims?.epoch ? account : undefined;
  }

  /** The account is read anew for each request, so a change to it holds at once. */
  async #identify(door: Door, headers: Pick<Headers, "get">, token: string | null): Promise<[Caller, Account?]> {
    if (door !== "portal" && token !== null) {
      const grant = await verifyEmbedToken(token, this.#embedSecret);
      return [{ kind: "embed", user: grant.user ?? {}, grant }];
    }
    if (door === "embed") return [NOBODY];
    const [, bearer] = (door === "api" && /^Bearer +(\S*)/i.exec(headers.get("authorization") ?? "")) || [];
    const account = bearer === undefined ? await this.#signedIn(headers) : await this.#accounts.byToken(bearer);
    if (account && !account.disabled && (!account.demo || account.email in this.demoUsers(headers))) {
      return [
        { kind: "account", user: { id: account.email, roles: account.roles, attributes: account.attributes } },
        account,
      ];
    }
    if (bearer !== undefined)
      throw new GreenbarError(
        "unauthenticated",
        "The API token is unknown, expired or revoked, or its user is disabled.",
      );
    return [NOBODY];
  }

  /** A bad token does not throw here. The visit is nobody's, and fails with that reason when it asks for a report. */
  async visit(door: Door, headers: Pick<Headers, "get">, token: string | null = null): Promise<Visit> {
    const parts = {
      engine: this.#engine,
      audit: this.#audit,
      accounts: this.#accounts,
      signIn: this.signIn,
      origin: this.origin,
      embedSecret: this.#embedSecret,
      door,
    };
    try {
      const [caller, account] = await this.#identify(door, headers, token);
      return new Visit({ ...parts, caller, account });
    } catch (rejection) {
      return new Visit({ ...parts, caller: NOBODY, rejection });
    }
  }

  purgeAudit(): Promise<void> {
    return this.#audit.purge(this.#engine.setup.auditDays);
  }

  async font(name: string): Promise<Response> {
    if (name === "faces.css")
      return new Response(this.#fontCss, {
        headers: { "content-type": "text/css; charset=utf-8", "cache-control": "public, max-age=60" },
      });
    const path = this.#fontPaths.get(name);
    if (!path) return problemResponse(new GreenbarError("not-found", "There is no such font."));
    return new Response(await readFile(path), {
      headers: { "content-type": "font/ttf", "cache-control": "public, max-age=86400" },
    });
  }
}
