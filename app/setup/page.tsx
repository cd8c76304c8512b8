// The page behind the one-time link that creates the first administrator.
import type { ReactElement } from "react";
import { getPortal } from "../../lib/portal/instance.ts";
import { type ActionResult, getText, runAction } from "../action-result.ts";
import { ActionForm } from "../controls/action-form.tsx";
import { Field } from "../controls/field.tsx";
import { NewPassword } from "../controls/password-field.tsx";
import { getI18n, pageTitle } from "../i18n.ts";
import { readQuery, type SearchParams } from "../search-params.ts";
import { signIn } from "../sign-in/actions.ts";

export const generateMetadata = pageTitle("Create the administrator");

async function completeSetup(_: ActionResult, form: FormData): Promise<ActionResult> {
  "use server";
  const result = await runAction(async () => {
    await getPortal().setupLinks.createAdministrator(
      getText(form, "token"),
      getText(form, "email"),
      getText(form, "password"),
    );
    return {};
  });
  return result.problem ? result : signIn({}, form);
}

export default async function Setup({ searchParams }: { searchParams: SearchParams }): Promise<ReactElement> {
  const { translate } = await getI18n();
  return (
    <main className="card">
      <h1>{translate("Create the administrator")}</h1>
      <ActionForm action={completeSetup} button={translate("Create")}>
        <input type="hidden" name="token" value={(await readQuery(searchParams)).get("token") ?? ""} />
        <Field label={translate("Email")} name="email" type="email" autoComplete="username" required />
        <NewPassword label={translate("Password")} required />
      </ActionForm>
    </main>
  );
}
