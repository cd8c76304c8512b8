// The sign-in page: demo accounts, providers, and the password form.
import { headers } from "next/headers";
import type { ReactElement } from "react";
import { safePath } from "../../lib/paths/url-path.ts";
import { getPortal } from "../../lib/portal/instance.ts";
import { ActionForm } from "../controls/action-form.tsx";
import { Brand } from "../controls/brand.tsx";
import { Field } from "../controls/field.tsx";
import { getI18n, pageTitle } from "../i18n.ts";
import { readQuery, type SearchParams } from "../search-params.ts";
import { signIn, signInAsDemo } from "./actions.ts";
import { ProviderButton } from "./provider-button.tsx";

export const generateMetadata = pageTitle("Sign in");

export default async function SignIn({ searchParams }: { searchParams: SearchParams }): Promise<ReactElement> {
  const [query, { translate }] = await Promise.all([readQuery(searchParams), getI18n()]);
  const next = safePath(query.get("next") ?? "/");
  const demoUsers = Object.entries(getPortal().demoUsers(await headers()));
  return (
    <main className="card">
      <h1>
        <Brand />
      </h1>
      {query.has("error") && (
        <p role="alert" className="problem">
          {translate("You could not be signed in. Try again, or ask an administrator.")}
        </p>
      )}
      {demoUsers.length > 0 && (
        <form action={signInAsDemo}>
          <p className="lead">{translate("This is the demo. Pick an account:")}</p>
          <input type="hidden" name="next" value={next} />
          {demoUsers.map(([email, { roles = [], attributes = {} }]) => (
            <button key={email} type="submit" name="demo" value={email} className="button wide">
              {email} <small>{[...roles, ...Object.values(attributes).flat()].join(", ")}</small>
            </button>
          ))}
        </form>
      )}
      {getPortal().providers.map(({ id, name }) => (
        <ProviderButton key={id} id={id} next={next}>
          {translate("Continue with {name}", { name })}
        </ProviderButton>
      ))}
      <ActionForm action={signIn} button={translate("Sign in")}>
        <input type="hidden" name="next" value={next} />
        <Field label={translate("Email")} name="email" autoComplete="username" inputMode="email" required />
        <Field label={translate("Password")} name="password" type="password" autoComplete="current-password" required />
      </ActionForm>
      <div className="stacked">
        <p>
          <a href="/sign-in/forgot">{translate("Forgot your password?")}</a>
        </p>
      </div>
    </main>
  );
}
