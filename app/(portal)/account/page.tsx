// The page on which a user sets their language, time zone, theme, password and second factor, and sees their
// sessions and tokens.
import type { ReactElement } from "react";
import { getPortal } from "../../../lib/portal/instance.ts";
import { requireSignIn } from "../../context.ts";
import { ActionForm } from "../../controls/action-form.tsx";
import { Field } from "../../controls/field.tsx";
import { NewPassword } from "../../controls/password-field.tsx";
import { getI18n, pageTitle } from "../../i18n.ts";
import { readQuery, type SearchParams } from "../../search-params.ts";
import { timeZoneOptions } from "../../time-zones.ts";
import { SessionsPanel, TokensPanel } from "./access-panels.tsx";
import { changePassword, savePreferences } from "./actions.ts";
import { SecondFactorPanel } from "./second-factor-panel.tsx";

export const generateMetadata = pageTitle("Your account");

export default async function AccountPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactElement> {
  const context = await requireSignIn("/account");
  const { email, roles, passwordHash, locale, timeZone, theme } = context.requireAccount();
  const { translate } = await getI18n();
  const security = getPortal().security(context);
  const languages = getPortal().languages.offered.map((tag): [string, string] => [
    tag,
    new Intl.DisplayNames(tag, { type: "language" }).of(tag) ?? tag,
  ]);
  return (
    <>
      <h1>{translate("Your account")}</h1>
      <p className="lead">
        <bdi>{email}</bdi> ·{" "}
        {roles.length > 0 ? translate("Roles: {roles}", { roles: roles.join(", ") }) : translate("No roles")}
      </p>
      <section className="panel">
        <h2>{translate("Preferences")}</h2>
        <ActionForm key={[locale, timeZone, theme].join()} action={savePreferences} button={translate("Save")}>
          <Field
            label={translate("Language")}
            name="locale"
            defaultValue={locale ?? ""}
            options={[["", translate("Automatic")], ...languages]}
            hint={translate(
              "Also decides how reports write numbers and dates. The German and Arabic texts are model-translated.",
            )}
          />
          <Field
            label={translate("Time zone")}
            name="timeZone"
            defaultValue={timeZone ?? ""}
            options={[["", translate("Each report’s own")], ...timeZoneOptions(timeZone)]}
          />
          <Field
            label={translate("Appearance")}
            name="theme"
            defaultValue={theme ?? ""}
            options={[
              ["", translate("Automatic")],
              ["light", translate("Light")],
              ["dark", translate("Dark")],
            ]}
          />
          {(await readQuery(searchParams)).has("saved") && <p role="status">{translate("Saved.")}</p>}
        </ActionForm>
      </section>
      {passwordHash && (
        <section className="panel">
          <h2>{translate("Password")}</h2>
          <ActionForm action={changePassword} button={translate("Change password")}>
            <input hidden readOnly autoComplete="username" value={email} />
            <Field
              label={translate("Current password")}
              name="current"
              type="password"
              autoComplete="current-password"
              required
            />
            <NewPassword
              label={translate("New password")}
              hint={translate("You will be signed out everywhere.")}
              required
            />
          </ActionForm>
        </section>
      )}
      {passwordHash && <SecondFactorPanel status={await security.secondFactor()} />}
      <SessionsPanel security={security} />
      <TokensPanel security={security} />
    </>
  );
}
