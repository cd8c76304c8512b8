// The administrator's list of users, with the form that adds one, and whether all need a second factor.
import type { ReactElement } from "react";
import type { Account } from "../../../../lib/access/accounts.ts";
import { listAttributes } from "../../../../lib/access/user-rights.ts";
import { requireAdministrator } from "../../../context.ts";
import { ActionForm } from "../../../controls/action-form.tsx";
import { Field } from "../../../controls/field.tsx";
import { Table } from "../../../controls/table.tsx";
import { getI18n, pageTitle } from "../../../i18n.ts";
import { addUser, requireSecondFactorOfAll } from "./actions.ts";
import { RightsFields } from "./rights-fields.tsx";

export const generateMetadata = pageTitle("Users");

export default async function Users(): Promise<ReactElement> {
  const [{ accounts, invitations, secondFactors }, { translate }] = await Promise.all([
    requireAdministrator("/admin/users"),
    getI18n(),
  ]);
  const [locked, invited, enrolled, isRequiredOfAll] = await Promise.all([
    accounts.lockedEmails(),
    invitations.invitedIds(),
    secondFactors.enrolledIds(),
    secondFactors.isRequiredOfAll(),
  ]);
  const stateOf = ({ id, disabled, email }: Account) => {
    if (disabled) return translate("Disabled");
    if (invited.has(id)) return translate("Invited");
    return locked.has(email) ? translate("Too many wrong passwords") : translate("Enabled");
  };
  const rows = (await accounts.list()).map((account) => [
    <a key="email" href={`/admin/users/${account.id}`}>
      {account.email}
    </a>,
    account.roles.join(", "),
    listAttributes(account).join(", "),
    enrolled.has(account.id) ? translate("Authenticator app") : "–",
    stateOf(account),
  ]);
  return (
    <>
      <h1>{translate("Users")}</h1>
      <Table
        label={translate("Users")}
        headers={[
          translate("Email"),
          translate("Roles"),
          translate("Attributes"),
          translate("Second factor"),
          translate("State"),
        ]}
        rows={rows}
      />
      <section className="panel">
        <h2>{translate("Add a user")}</h2>
        <ActionForm action={addUser} button={translate("Add")}>
          <Field label={translate("Email")} name="email" type="email" autoComplete="off" required />
          <RightsFields />
        </ActionForm>
      </section>
      <section className="panel">
        <h2>{translate("Second factor")}</h2>
        <ActionForm
          action={requireSecondFactorOfAll.bind(null, !isRequiredOfAll)}
          button={isRequiredOfAll ? translate("Make it optional") : translate("Require it of everyone")}
        >
          <p>
            {isRequiredOfAll
              ? translate("Everyone who signs in with a password needs one.")
              : translate("Once it is required, a user without one is signed out, and sets it up at the next sign-in.")}
          </p>
        </ActionForm>
      </section>
    </>
  );
}
