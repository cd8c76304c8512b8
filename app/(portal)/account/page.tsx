import type { ReactElement } from "react";
import { portal } from "../../../lib/portal/bridge.ts";
import { ActionForm } from "../../controls/action-form.tsx";
import { Field } from "../../controls/field.tsx";
import { NewPassword } from "../../controls/password-field.tsx";
import { timeZoneOptions } from "../../time-zones.ts";
import { queryOf, type SearchParams, signedInVisit, titled, voice } from "../../visit.ts";
import { changePassword, savePreferences } from "./actions.ts";

export const generateMetadata = titled("Your account");

export default async function AccountPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactElement> {
  const { email, roles, passwordHash, locale, timeZone, theme } = (await signedInVisit("/account")).account;
  const { say } = await voice();
  const languages = portal().languages.offered.map((tag): [string, string] => [
    tag,
    new Intl.DisplayNames(tag, { type: "language" }).of(tag) ?? tag,
  ]);
  return (
    <>
      <h1>{say("Your account")}</h1>
      <p className="lead">
        <bdi>{email}</bdi> · {roles.length > 0 ? say("Roles: {roles}", { roles: roles.join(", ") }) : say("No roles")}
      </p>
      <section className="panel">
        <h2>{say("Preferences")}</h2>
        <ActionForm key={[locale, timeZone, theme].join()} action={savePreferences} button={say("Save")}>
          <Field
            label={say("Language")}
            name="locale"
            defaultValue={locale ?? ""}
            options={[["", say("Automatic")], ...languages]}
            hint={say(
              "Also decides how reports write numbers and dates. The German and Arabic texts are model-translated.",
            )}
          />
          <Field
            label={say("Time zone")}
            name="timeZone"
            defaultValue={timeZone ?? ""}
            options={[["", say("Each report’s own")], ...timeZoneOptions(timeZone)]}
          />
          <Field
            label={say("Appearance")}
            name="theme"
            defaultValue={theme ?? ""}
            options={[
              ["", say("Automatic")],
              ["light", say("Light")],
              ["dark", say("Dark")],
            ]}
          />
          {(await queryOf(searchParams)).has("saved") && <p role="status">{say("Saved.")}</p>}
        </ActionForm>
      </section>
      {passwordHash && (
        <section className="panel">
          <h2>{say("Password")}</h2>
          <ActionForm action={changePassword} button={say("Change password")}>
            <input hidden readOnly autoComplete="username" value={email} />
            <Field
              label={say("Current password")}
              name="current"
              type="password"
              autoComplete="current-password"
              required
            />
            <NewPassword label={say("New password")} hint={say("You will be signed out everywhere.")} required />
          </ActionForm>
        </section>
      )}
    </>
  );
}
