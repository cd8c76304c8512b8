"use server";

// Signs a user in by password and second factor, by a link or as a demo user, and signs them out.
import { cookies, headers } from "next/headers";
import { redirect } from "next/navigation";
import { forbiddenError } from "../../lib/define/access.ts";
import { msg } from "../../lib/errors/message.ts";
import { safePath } from "../../lib/paths/url-path.ts";
import { getClientAddress } from "../../lib/portal/http/internal-headers.ts";
import { getPortal } from "../../lib/portal/instance.ts";
import { type ActionResult, getText, runAction } from "../action-result.ts";
import type { CodeResult } from "./code-form.tsx";
import { readChallenge, startChallenge, startSession } from "./cookies.ts";

const clientAddress = async () => getClientAddress(await headers());

const wrongCredentials = () =>
  forbiddenError(msg("sign-in.wrong-credentials", "The email or the password is not right."));

/** Returns where to go next: to `next`, or first to the second factor. */
async function enterByPassword(email: string, password: string, next: string): Promise<string> {
  const outcome = await getPortal().signIn.byPassword(email, password, await clientAddress());
  if (!outcome) throw wrongCredentials();
  if ("challenge" in outcome) return startChallenge(outcome.challenge, next);
  await startSession(outcome.account);
  return next;
}

/** next-auth's own form needs a script to fetch its token. An action needs none, and sets the same cookie. */
export async function signIn(_: ActionResult, form: FormData): Promise<ActionResult> {
  return runAction(async () => {
    const next = safePath(getText(form, "next"));
    if (!form.has("demo"))
      return { next: await enterByPassword(getText(form, "email"), getText(form, "password"), next) };
    const account = await getPortal().signInAsDemo(await headers(), getText(form, "demo"));
    if (!account) throw wrongCredentials();
    await startSession(account);
    return { next };
  });
}

export async function submitCode(_: CodeResult, form: FormData): Promise<CodeResult> {
  return runAction<CodeResult>(async () => {
    const code = getText(form, "code");
    const { account, recoveryCodes } = await getPortal().signIn.byCode(
      await readChallenge(),
      code,
      await clientAddress(),
    );
    await startSession(account);
    return recoveryCodes ? { recoveryCodes } : { next: safePath(getText(form, "next")) };
  });
}

export async function requestPasswordReset(_: ActionResult, form: FormData): Promise<ActionResult> {
  return runAction(async (translate) => {
    await getPortal().passwordLinks.requestReset(getText(form, "email"), await clientAddress());
    return {
      message: translate("If an account with a password has this email, a link is on its way. It works for an hour."),
    };
  });
}

export async function choosePassword(_: ActionResult, form: FormData): Promise<ActionResult> {
  return runAction(async () => {
    const password = getText(form, "password");
    const email = await getPortal().passwordLinks.setPassword(getText(form, "token"), password, await clientAddress());
    return { next: await enterByPassword(email, password, "/") };
  });
}

export async function signInAsDemo(form: FormData): Promise<void> {
  await signIn({}, form);
  redirect("/sign-in?error");
}

export async function signOut(): Promise<never> {
  const { session } = getPortal();
  await session.end(await headers());
  (await cookies()).set(session.name, "", { ...session.options, maxAge: 0 });
  redirect("/sign-in");
}
