"use server";

// What signed-in users can change about their own account.
import { revalidatePath } from "next/cache";
import type { SecurityService } from "../../../lib/portal/accounts/security-service.ts";
import { getPortal } from "../../../lib/portal/instance.ts";
import { type ActionResult, getText, runAction } from "../../action-result.ts";
import { getPortalContext } from "../../context.ts";
import type { CodeResult } from "../../sign-in/code-form.tsx";
import { startChallenge } from "../../sign-in/cookies.ts";

async function getSecurity(): Promise<SecurityService> {
  return getPortal().security(await getPortalContext());
}

export async function savePreferences(_: ActionResult, form: FormData): Promise<ActionResult> {
  return runAction(async () => {
    const context = await getPortalContext();
    await getPortal()
      .personal(context)
      .setPreferences({
        locale: getText(form, "locale"),
        timeZone: getText(form, "timeZone"),
        theme: getText(form, "theme"),
      });
    // The layout holds the language and the theme.
    revalidatePath("/", "layout");
    return { next: "/account?saved" };
  });
}

export async function changePassword(_: ActionResult, form: FormData): Promise<ActionResult> {
  return runAction(async () => {
    const security = await getSecurity();
    await security.changePassword(getText(form, "current"), getText(form, "password"));
    return { next: "/sign-in" };
  });
}

export async function beginEnrolment(_: ActionResult, form: FormData): Promise<ActionResult> {
  return runAction(async () => {
    const security = await getSecurity();
    const challenge = await security.beginEnrolment(getText(form, "current"));
    return { next: await startChallenge(challenge, "/account") };
  });
}

/** Makes new recovery codes, or removes the second factor, by the button that was pressed. */
export async function changeSecondFactor(_: CodeResult, form: FormData): Promise<CodeResult> {
  return runAction<CodeResult>(async () => {
    const security = await getSecurity();
    const password = getText(form, "current");
    const code = getText(form, "code");
    if (!form.has("remove")) return { recoveryCodes: await security.renewRecoveryCodes(password, code) };
    await security.removeSecondFactor(password, code);
    return { next: "/sign-in" };
  });
}

export async function endSession(id: string): Promise<ActionResult> {
  return runAction(async () => {
    const security = await getSecurity();
    await security.endSession(String(id));
    revalidatePath("/account");
    return {};
  });
}

export async function revokeOwnToken(id: string): Promise<ActionResult> {
  return runAction(async () => {
    const security = await getSecurity();
    await security.revokeToken(String(id));
    revalidatePath("/account");
    return {};
  });
}
