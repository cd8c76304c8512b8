// next-auth's routes, for signing in by password, as a demo user, or through an OpenID Connect provider.
import type { NextRequest } from "next/server";
import NextAuth, { type AuthOptions, type User } from "next-auth";
import type { Provider } from "next-auth/providers/index";
import type { Account } from "../../../../lib/access/accounts.ts";
import type { Claims } from "../../../../lib/access/claims.ts";
import { forbiddenError } from "../../../../lib/define/access.ts";
import { msg } from "../../../../lib/errors/message.ts";
import { safePath } from "../../../../lib/paths/url-path.ts";
import { getClientAddress } from "../../../../lib/portal/http/internal-headers.ts";
import { problemResponse, toFailure } from "../../../../lib/portal/http/problem.ts";
import { getPortal } from "../../../../lib/portal/instance.ts";
import { logNextAuthError, openIdProvider, signInByClaims } from "../openid-connect.ts";

/** next-auth hands this from the step that checks the credentials to the one that makes the cookie. */
interface SignedInUser extends User {
  readonly account: Account;
}

function toNextAuthUser(account: Account | undefined): SignedInUser | null {
  return account ? { id: account.id, account } : null;
}

function credentialsProvider(
  id: string,
  authorize: (given: Record<string, string | undefined>) => Promise<Account | undefined>,
): Provider {
  return {
    id,
    name: id,
    type: "credentials",
    credentials: {},
    authorize: (given = {}) =>
      authorize(given).then(toNextAuthUser, (error) => {
        throw new Error(toFailure(error).detail);
      }),
  };
}

/** This route has no second step, so it gives no session to a user who has a second factor, or must have one. */
async function signInByPassword(email: string, password: string, address: string): Promise<Account | undefined> {
  const outcome = await getPortal().signIn.byPassword(email, password, address);
  if (outcome && "challenge" in outcome)
    throw forbiddenError(msg("second-factor.needed", "This account needs a second factor. Use the sign-in page."));
  return outcome?.account;
}

function buildAuthOptions(request: NextRequest): AuthOptions {
  const { session, providers } = getPortal();
  const address = getClientAddress(request.headers);
  return {
    secret: session.secret,
    session: { strategy: "jwt", maxAge: session.seconds },
    cookies: { sessionToken: { name: session.name, options: session.options } },
    pages: { signIn: "/sign-in", error: "/sign-in" },
    logger: { error: logNextAuthError },
    providers: [
      credentialsProvider("credentials", ({ email = "", password = "" }) =>
        signInByPassword(String(email), String(password), address),
      ),
      credentialsProvider("demo", ({ email = "" }) => getPortal().signInAsDemo(request.headers, String(email))),
      ...providers.map(openIdProvider),
    ],
    events: { signOut: () => session.end(request.headers) },
    callbacks: {
      async signIn({ user, account, profile }) {
        const provider = providers.find(({ id }) => id === account?.provider);
        if (!provider) return true;
        const admitted = await signInByClaims(provider, profile as Claims, address);
        Object.assign(user, toNextAuthUser(admitted));
        return admitted !== undefined;
      },
      jwt: ({ user }) => session.start((user as SignedInUser).account, request.headers),
      redirect: ({ url, baseUrl }) =>
        baseUrl + safePath(url.startsWith(`${baseUrl}/`) ? url.slice(baseUrl.length) : url),
    },
  };
}

/** Stands in for next-auth's own answer, which would renew the cookie each time, and vouch for an ended session. */
async function describeSession(request: NextRequest): Promise<Response> {
  const session = await getPortal().session.find(request.headers);
  return Response.json(session ? { user: {}, expires: session.expiresAt } : {});
}

async function handle(request: NextRequest, context: { params: Promise<{ nextauth: string[] }> }): Promise<Response> {
  const [action] = (await context.params).nextauth;
  if (action === "session") return describeSession(request).catch(problemResponse);
  // next-auth would write whatever anyone posts here to the server's log.
  if (action === "_log") return new Response(null, { status: 204 });
  return NextAuth(request, context, buildAuthOptions(request));
}

export { handle as GET, handle as POST };
