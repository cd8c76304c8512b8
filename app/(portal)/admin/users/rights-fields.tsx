import type { ReactElement } from "react";
import { type Account, listAttributes } from "../../../../lib/access/accounts.ts";
import { Field } from "../../../field.tsx";

export function RightsFields({ account }: { account?: Account }): ReactElement {
  return (
    <>
      <Field
        label="Roles"
        name="roles"
        defaultValue={account?.roles.join(", ")}
        hint="Separated by commas. The role admin manages users."
      />
      <Field
        label="Attributes"
        name="attributes"
        lines={3}
        defaultValue={account && listAttributes(account).join("\n")}
        hint="One name=value on each line."
      />
      {!account?.subject && !account?.demo && (
        <Field
          label={account ? "New password" : "Password"}
          name="password"
          type="password"
          autoComplete="new-password"
          hint={`At least 10 characters. Leave it empty ${account ? "to keep the present one" : "for a user who only has tokens"}.`}
        />
      )}
    </>
  );
}
