// The page behind an invitation, and behind the link for a forgotten password.
import type { ReactElement } from "react";
import { getPortal } from "../../../lib/portal/instance.ts";
import { ActionForm } from "../../controls/action-form.tsx";
import { Field } from "../../controls/field.tsx";
import { NewPassword } from "../../controls/password-field.tsx";
import { getI18n, pageTitle } from "../../i18n.ts";
import { readQuery, type SearchParams } from "../../search-params.ts";
import { choosePassword } from "../actions.ts";

export const generateMetadata = pageTitle("Choose a password");

export default async function ChoosePassword({ searchParams }: { searchParams: SearchParams }): Promise<ReactElement> {
  const [query, { translate }] = await Promise.all([readQuery(searchParams), getI18n()]);
  const token = query.get("token") ?? "";
  const holder = await getPortal().passwordLinks.find(token);
  return (
    <main className="card">
      <h1>{translate("Choose a password")}</h1>
      {holder ? (
        <ActionForm action={choosePassword} button={translate("Save and sign in")}>
          <input type="hidden" name="token" value={token} />
          <Field label={translate("Email")} autoComplete="username" defaultValue={holder.account.email} readOnly />
          <NewPassword label={translate("New password")} required />
        </ActionForm>
      ) : (
        <div className="stacked">
          <p role="alert" className="problem">
            {translate("This link has been used, or has expired. If it was an invitation, ask for a new one.")}
          </p>
          <p>
            <a href="/sign-in/forgot">{translate("Forgot your password?")}</a>
          </p>
          <p>
            <a href="/sign-in">{translate("Back to signing in")}</a>
          </p>
        </div>
      )}
    </main>
  );
}
