import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactElement } from "react";
import { ActionForm } from "../../action-form.tsx";
import { Field } from "../../field.tsx";
import { type Outcome, outcomeOf, textOf } from "../../outcome.ts";
import { portalVisit, signedInVisit } from "../../visit.ts";

export const metadata: Metadata = { title: "Your account" };

async function changePassword(_: Outcome, form: FormData): Promise<Outcome> {
  "use server";
  const outcome = await outcomeOf(async () =>
    (await portalVisit()).changePassword(textOf(form, "current"), textOf(form, "password")).then(() => ({})),
  );
  return outcome.problem ? outcome : redirect("/sign-in");
}

export default async function AccountPage(): Promise<ReactElement> {
  const { email, roles, passwordHash } = (await signedInVisit("/account")).account;
  return (
    <>
      <h1>{email}</h1>
      <p className="lead">Roles: {roles.join(", ") || "none"}</p>
      {passwordHash && (
        <ActionForm action={changePassword} button="Change password">
          <Field label="Current password" name="current" type="password" autoComplete="current-password" required />
          <Field
            label="New password"
            name="password"
            type="password"
            autoComplete="new-password"
            hint="At least 10 characters. You will be signed out everywhere."
            required
          />
        </ActionForm>
      )}
    </>
  );
}
