"use server";

// What an administrator can do to users and their API tokens.
import { revalidatePath } from "next/cache";
import { type AccountChanges, normalizeEmail } from "../../../../lib/access/accounts.ts";
import { ADMIN_ROLE } from "../../../../lib/access/administrators.ts";
import { parseAttributes } from "../../../../lib/access/user-rights.ts";
import type { Translate } from "../../../../lib/i18n/translate.ts";
import type { Invitation } from "../../../../lib/portal/accounts/password-links.ts";
import type { Administration } from "../../../../lib/portal/administration.ts";
import { getPortal } from "../../../../lib/portal/instance.ts";
import { type ActionResult, getText, runAction } from "../../../action-result.ts";
import { getPortalContext } from "../../../context.ts";

/** Anyone can post to an action, whatever page it is on, so each asks who is calling. */
function asAdministrator(
  purpose: string,
  work: (administration: Administration, translate: Translate) => Promise<ActionResult & { next?: string }>,
): Promise<ActionResult> {
  return runAction(async (translate) => {
    const context = await getPortalContext();
    const administration = await getPortal().administration(context, purpose);
    const result = await work(administration, translate);
    revalidatePath("/admin/users", "layout");
    return result;
  });
}

function parseChanges(form: FormData): AccountChanges {
  return {
    roles: getText(form, "roles")
      .split(",")
      .map((role) => role.trim()),
    attributes: parseAttributes(getText(form, "attributes").split("\n")),
    password: getText(form, "password") || undefined,
  };
}

function describeInvitation({ link, mailFailure }: Invitation, email: string, translate: Translate): ActionResult {
  if (!link) return { message: translate("An invitation was mailed to {email}.", { email }) };
  return {
    problem: mailFailure && translate("The invitation could not be mailed. The audit says why."),
    message: translate("Pass this link on to {email}. It works once, within 7 days:", { email }),
    secret: link,
  };
}

export async function addUser(_: ActionResult, form: FormData): Promise<ActionResult> {
  return asAdministrator("add a user", async ({ actor, accounts, invitations }, translate) => {
    const changes = parseChanges(form);
    const isInvited = form.has("invite");
    if (isInvited && changes.password)
      return { problem: translate("Give a password or send an invitation, not both.") };
    const { id, email } = await accounts.add(actor, getText(form, "email"), changes);
    if (isInvited) return describeInvitation(await invitations.invite(actor, id), email, translate);
    return { message: translate("{email} was added.", { email }) };
  });
}

export async function inviteUser(_: ActionResult, form: FormData): Promise<ActionResult> {
  return asAdministrator("invite a user", async ({ actor, accounts, invitations }, translate) => {
    const { id, email } = await accounts.get(getText(form, "id"));
    return describeInvitation(await invitations.invite(actor, id), email, translate);
  });
}

export async function deleteUser(_: ActionResult, form: FormData): Promise<ActionResult> {
  return asAdministrator("delete a user", async (administration, translate) => {
    const { id, email } = await administration.accounts.get(getText(form, "id"));
    if (email === administration.actor)
      return { problem: translate("You cannot lock yourself out. Another administrator can make this change.") };
    if (normalizeEmail(getText(form, "confirmation")) !== email)
      return { problem: translate("That is not this user’s email. Nothing was deleted.") };
    await administration.deleteUser(id, getText(form, "newOwner") || undefined);
    return { next: "/admin/users" };
  });
}

export async function requireSecondFactor(id: string, required: boolean): Promise<ActionResult> {
  return asAdministrator("require a second factor", async ({ actor, accounts, secondFactors }) => {
    await secondFactors.requireOf(actor, await accounts.get(String(id)), required === true);
    return {};
  });
}

export async function requireSecondFactorOfAll(required: boolean): Promise<ActionResult> {
  return asAdministrator("require a second factor", async ({ actor, secondFactors }) => {
    await secondFactors.requireOfAll(actor, required === true);
    return {};
  });
}

export async function resetSecondFactor(_: ActionResult, form: FormData): Promise<ActionResult> {
  return asAdministrator("reset a second factor", async ({ actor, accounts, secondFactors }, translate) => {
    const account = await accounts.get(getText(form, "id"));
    // Removing one's own takes the password and a code, and a session that was left open must not get around that.
    if (account.email === actor) return { problem: translate("Change your own second factor under Your account.") };
    await secondFactors.remove(actor, account);
    return {};
  });
}

export async function changeUser(_: ActionResult, form: FormData): Promise<ActionResult> {
  return asAdministrator("change a user", async ({ actor, accounts }, translate) => {
    const { id, email } = await accounts.get(getText(form, "id"));
    const changes = parseChanges(form);
    const disabled = form.has("disabled");
    if (email === actor && (disabled || !changes.roles?.includes(ADMIN_ROLE)))
      return { problem: translate("You cannot lock yourself out. Another administrator can make this change.") };
    await accounts.change(actor, id, { ...changes, disabled });
    return { message: translate("Saved.") };
  });
}

export async function unlockUser(_: ActionResult, form: FormData): Promise<ActionResult> {
  return asAdministrator("unlock a user", async ({ actor, accounts }, translate) => {
    await accounts.unlock(actor, getText(form, "id"));
    return { message: translate("The user can try again.") };
  });
}

export async function createToken(_: ActionResult, form: FormData): Promise<ActionResult> {
  return asAdministrator("create a token", async ({ actor, apiTokens }, translate) => {
    const days = getText(form, "days").trim();
    return {
      message: translate("Copy the token now. It is not shown again:"),
      secret: await apiTokens.create(
        actor,
        getText(form, "id"),
        getText(form, "name"),
        days ? Number(days) : undefined,
      ),
    };
  });
}

export async function revokeToken(id: string): Promise<ActionResult> {
  return asAdministrator("revoke a token", async ({ actor, apiTokens }) => {
    await apiTokens.revoke(actor, String(id));
    return {};
  });
}
