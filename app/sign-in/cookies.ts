// Sets and reads the cookies of a sign-in. It is not among the actions, since anyone can call those.
import { cookies, headers } from "next/headers";
import type { Account } from "../../lib/access/accounts.ts";
import { getPortal } from "../../lib/portal/instance.ts";

export async function startSession(account: Account): Promise<void> {
  const { session } = getPortal();
  const jar = await cookies();
  const claims = await session.start(account, await headers());
  jar.set(session.name, await session.encode(claims), { ...session.options, maxAge: session.seconds });
  if (jar.has(session.challengeName)) jar.set(session.challengeName, "", { ...session.options, maxAge: 0 });
}

/** Returns the address of the page that asks for the code, and then leads to `next`. */
export async function startChallenge(challenge: string, next: string): Promise<string> {
  const { session } = getPortal();
  (await cookies()).set(session.challengeName, challenge, session.options);
  return `/sign-in/second-factor?${new URLSearchParams({ next })}`;
}

export async function readChallenge(): Promise<string> {
  return (await cookies()).get(getPortal().session.challengeName)?.value ?? "";
}
