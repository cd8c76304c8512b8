// The fields for a user's roles, attributes and password, in the forms that add and change a user.
import type { ReactElement } from "react";
import type { Account } from "../../../../lib/access/accounts.ts";
import { listAttributes } from "../../../../lib/access/user-rights.ts";
import { getPortal } from "../../../../lib/portal/instance.ts";
import { Field } from "../../../controls/field.tsx";
import { NewPassword } from "../../../controls/password-field.tsx";
import { getI18n } from "../../../i18n.ts";

export async function RightsFields({ account }: { account?: Account }): Promise<ReactElement> {
  const { translate } = await getI18n();
  return (
    <>
      <Field
        label={translate("Roles")}
        name="roles"
        defaultValue={account?.roles.join(", ")}
        hint={translate("Separated by commas. The role admin manages users.")}
      />
      <Field
        label={translate("Attributes")}
        name="attributes"
        lines={3}
        defaultValue={account && listAttributes(account).join("\n")}
        hint={translate("One name=value on each line.")}
      />
      {!account && (
        <Field
          label={translate("Send an invitation")}
          name="invite"
          type="checkbox"
          hint={
            getPortal().passwordLinks.canMail
              ? translate("They are mailed a link, and choose their own password.")
              : translate("This portal sends no mail, so you are shown a link to pass on.")
          }
        />
      )}
      {!account?.subject && !account?.demo && (
        <NewPassword
          label={account ? translate("New password") : translate("Password")}
          hint={
            account
              ? translate("Leave it empty to keep the present one.")
              : translate("Leave it empty for a user who is invited, or only has tokens.")
          }
        />
      )}
    </>
  );
}
