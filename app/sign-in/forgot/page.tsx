// The page on which a user asks for a link to choose a new password.
import type { ReactElement } from "react";
import { getPortal } from "../../../lib/portal/instance.ts";
import { ActionForm } from "../../controls/action-form.tsx";
import { Field } from "../../controls/field.tsx";
import { getI18n, pageTitle } from "../../i18n.ts";
import { requestPasswordReset } from "../actions.ts";

export const generateMetadata = pageTitle("Forgot your password?");

export default async function ForgotPassword(): Promise<ReactElement> {
  const { translate } = await getI18n();
  return (
    <main className="card">
      <h1>{translate("Forgot your password?")}</h1>
      {getPortal().passwordLinks.canMail ? (
        <ActionForm action={requestPasswordReset} button={translate("Mail me a link")}>
          <Field label={translate("Email")} name="email" autoComplete="username" inputMode="email" required />
        </ActionForm>
      ) : (
        <p className="lead">{translate("This portal sends no mail. Ask an administrator for a new password.")}</p>
      )}
      <div className="stacked">
        <p>
          <a href="/sign-in">{translate("Back to signing in")}</a>
        </p>
      </div>
    </main>
  );
}
