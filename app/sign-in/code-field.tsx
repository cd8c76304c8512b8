// The field for a code from an authenticator app.
import type { ReactElement } from "react";
import { Field } from "../controls/field.tsx";
import { getI18n } from "../i18n.ts";

interface Props {
  /** While the app is being set up, there are no recovery codes to type instead. */
  readonly appOnly?: boolean;
  readonly autoFocus?: boolean;
}

export async function CodeField({ appOnly, autoFocus }: Props): Promise<ReactElement> {
  const { translate } = await getI18n();
  return (
    <Field
      label={translate("Code")}
      name="code"
      dir="ltr"
      autoComplete="one-time-code"
      autoCapitalize="none"
      spellCheck={false}
      autoFocus={autoFocus}
      inputMode={appOnly ? "numeric" : undefined}
      hint={
        appOnly
          ? translate("The six digits that your app shows.")
          : translate("The six digits that your authenticator app shows, or a recovery code.")
      }
      required
    />
  );
}
