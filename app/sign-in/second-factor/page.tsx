// The step after the password: it asks for a code, or sets up an authenticator app for a user who has none.
import type { ReactElement } from "react";
import { safePath } from "../../../lib/paths/url-path.ts";
import { getPortal } from "../../../lib/portal/instance.ts";
import { getI18n, pageTitle } from "../../i18n.ts";
import { readQuery, type SearchParams } from "../../search-params.ts";
import { submitCode } from "../actions.ts";
import { CodeField } from "../code-field.tsx";
import { CodeForm } from "../code-form.tsx";
import { readChallenge } from "../cookies.ts";

export const generateMetadata = pageTitle("Second factor");

async function AppSetup({ email, secret }: { email: string; secret: string }): Promise<ReactElement> {
  const { translate } = await getI18n();
  return (
    <>
      <p>{translate("Scan this with an authenticator app. From now on, signing in takes a code from it.")}</p>
      <img
        className="qr-code"
        src={getPortal().enrolmentQrCode(email, secret)}
        alt={translate("QR code")}
        width={200}
        height={200}
      />
      <p>{translate("Or type this key into the app:")}</p>
      <p className="app-key" dir="ltr">
        {secret.replace(/.{4}(?!$)/g, "$& ")}
      </p>
    </>
  );
}

export default async function SecondFactor({ searchParams }: { searchParams: SearchParams }): Promise<ReactElement> {
  const [query, { translate }] = await Promise.all([readQuery(searchParams), getI18n()]);
  const next = safePath(query.get("next") ?? "/");
  const challenge = await getPortal().signIn.findChallenge(await readChallenge());
  const secret = challenge?.newSecret;
  // The form stays when the challenge is gone, since it then holds the recovery codes of the sign-in that used it.
  return (
    <main className="card">
      <h1>{translate("Second factor")}</h1>
      <CodeForm action={submitCode} next={next}>
        {challenge ? (
          <>
            {secret && <AppSetup email={challenge.account.email} secret={secret} />}
            <CodeField appOnly={Boolean(secret)} autoFocus={!secret} />
            <button type="submit" className="button primary">
              {translate("Continue")}
            </button>
          </>
        ) : (
          <p>{translate("This sign-in has expired.")}</p>
        )}
        <p>
          <a href={`/sign-in?${new URLSearchParams({ next })}`}>{translate("Back to signing in")}</a>
        </p>
      </CodeForm>
    </main>
  );
}
