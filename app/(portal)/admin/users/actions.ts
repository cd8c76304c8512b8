"use server";

import { revalidatePath } from "next/cache";
import { ADMIN, type Changes, parseAttributes } from "../../../../lib/access/accounts.ts";
import type { Visit } from "../../../../lib/portal/visit.ts";
import { type Outcome, outcomeOf, textOf } from "../../../outcome.ts";
import { portalVisit } from "../../../visit.ts";

/** Anyone can post to an action, whatever page it is on, so each asks who is calling. */
function asAdministrator(
  purpose: string,
  work: (tools: Awaited<ReturnType<Visit["administration"]>>) => Promise<Outcome>,
): Promise<Outcome> {
  return outcomeOf(async () => {
    const outcome = await work(await (await portalVisit()).administration(purpose));
    revalidatePath("/admin/users", "layout");
    return outcome;
  });
}

function changesOf(form: FormData): Changes {
  return {
    roles: textOf(form, "roles")
      .split(",")
      .map((role) => role.trim()),
    attributes: parseAttributes(textOf(form, "attributes").split("\n")),
    password: textOf(form, "password") || undefined,
  };
}

export async function addUser(_: Outcome, form: FormData): Promise<Outcome> {
  return asAdministrator("add a user", async ({ actor, accounts }) => ({
    message: `${(await accounts.add(actor, textOf(form, "email"), changesOf(form))).email} was added.`,
  }));
}

export async function changeUser(_: Outcome, form: FormData): Promise<Outcome> {
  return asAdministrator("change a user", async ({ actor, accounts }) => {
    const [{ id, email }, changes, disabled] = [
      await accounts.get(textOf(form, "id")),
      changesOf(form),
      form.has("disabled"),
    ];
    if (email === actor && (disabled || !changes.roles?.includes(ADMIN)))
      return { problem: "You cannot lock yourself out. Another administrator can make this change." };
    await accounts.change(actor, id, { ...changes, disabled });
    return { message: "Saved." };
  });
}

export async function createToken(_: Outcome, form: FormData): Promise<Outcome> {
  return asAdministrator("create a token", async ({ actor, accounts }) => {
    const days = textOf(form, "days").trim();
    return {
      message: "Copy the token now. It is not shown again:",
      secret: await accounts.createToken(
        actor,
        textOf(form, "id"),
        textOf(form, "name"),
        days ? Number(days) : undefined,
      ),
    };
  });
}

export async function revokeToken(id: string): Promise<Outcome> {
  return asAdministrator("revoke a token", ({ actor, accounts }) =>
    accounts.revokeToken(actor, String(id)).then(() => ({})),
  );
}
