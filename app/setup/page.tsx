import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactElement } from "react";
import { portal } from "../../lib/portal/bridge.ts";
import { ActionForm } from "../action-form.tsx";
import { Field } from "../field.tsx";
import { type Outcome, outcomeOf, textOf } from "../outcome.ts";
import { queryOf, type SearchParams } from "../visit.ts";

export const metadata: Metadata = { title: "Set up" };

async function completeSetup(_: Outcome, form: FormData): Promise<Outcome> {
  "use server";
  const outcome = await outcomeOf(() =>
    portal()
      .signIn.completeSetup(textOf(form, "token"), textOf(form, "email"), textOf(form, "password"))
      .then(() => ({})),
  );
  return outcome.problem ? outcome : redirect("/sign-in");
}

export default async function Setup({ searchParams }: { searchParams: SearchParams }): Promise<ReactElement> {
  return (
    <main className="card">
      <h1>Create the administrator</h1>
      <ActionForm action={completeSetup} button="Create">
        <input type="hidden" name="token" value={(await queryOf(searchParams)).get("token") ?? ""} />
        <Field label="Email" name="email" type="email" autoComplete="username" required />
        <Field
          label="Password"
          name="password"
          type="password"
          autoComplete="new-password"
          hint="At least 10 characters."
          required
        />
      </ActionForm>
    </main>
  );
}
