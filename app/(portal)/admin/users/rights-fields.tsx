import type { ReactElement } from "react";
import { type Account, listAttributes } from "../../../../lib/access/accounts.ts";
import { Field } from "../../../controls/field.tsx";
import { NewPassword } from "../../../controls/password-field.tsx";
import { voice } from "../../../visit.ts";

export async function RightsFields({ account }: { account?: Account }): Promise<ReactElement> {
  const { say } = await voice();
  return (
    <>
      <Field
        label={say("Roles")}
        name="roles"
        defaultValue={account?.roles.join(", ")}
        hint={say("Separated by commas. The role admin manages users.")}
      />
      <Field
        label={say("Attributes")}
        name="attributes"
        lines={3}
        defaultValue={account && listAttributes(account).join("\n")}
        hint={say("One name=value on each line.")}
      />
      {!account?.subject && !account?.demo && (
        <NewPassword
          label={account ? say("New password") : say("Password")}
          hint={
            account
              ? say("Leave it empty to keep the present one.")
              : say("Leave it empty for a user who only has tokens.")
          }
        />
      )}
    </>
  );
}
