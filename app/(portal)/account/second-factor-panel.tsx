// The part of the account page in which a user sets up, or removes, their second factor.
import type { ReactElement } from "react";
import type { SecondFactorStatus } from "../../../lib/access/second-factor-policy.ts";
import { ActionForm } from "../../controls/action-form.tsx";
import { Field } from "../../controls/field.tsx";
import { getI18n } from "../../i18n.ts";
import { CodeField } from "../../sign-in/code-field.tsx";
import { CodeForm } from "../../sign-in/code-form.tsx";
import { beginEnrolment, changeSecondFactor } from "./actions.ts";

export async function SecondFactorPanel({ status }: { status: SecondFactorStatus }): Promise<ReactElement> {
  const { translate } = await getI18n();
  const password = (
    <Field label={translate("Your password")} name="current" type="password" autoComplete="current-password" required />
  );
  return (
    <section className="panel">
      <h2>{translate("Second factor")}</h2>
      {status.enabled ? (
        <CodeForm action={changeSecondFactor} next="/account">
          <p>
            {translate("Signing in takes a code from your authenticator app. Recovery codes left: {count}.", {
              count: status.recoveryCodesLeft,
            })}
          </p>
          {password}
          <CodeField />
          <div className="buttons">
            <button type="submit" className="button">
              {translate("New recovery codes")}
            </button>
            <button type="submit" className="button" name="remove" value="yes">
              {status.required ? translate("Replace the app and sign out") : translate("Turn off and sign out")}
            </button>
          </div>
        </CodeForm>
      ) : (
        <ActionForm action={beginEnrolment} button={translate("Set up an app")}>
          <p>{translate("With a code from an authenticator app, your password alone no longer opens your account.")}</p>
          {password}
        </ActionForm>
      )}
    </section>
  );
}
