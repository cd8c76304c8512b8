import type { Metadata } from "next";
import Link from "next/link";
import type { ReactElement } from "react";
import { listAttributes } from "../../../../lib/access/accounts.ts";
import { ActionForm } from "../../../action-form.tsx";
import { Field } from "../../../field.tsx";
import { administration } from "../../../visit.ts";
import { Listing } from "../listing.tsx";
import { addUser } from "./actions.ts";
import { RightsFields } from "./rights-fields.tsx";

export const metadata: Metadata = { title: "Users" };

export default async function Users(): Promise<ReactElement> {
  const { accounts } = await administration("/admin/users");
  const rows = (await accounts.list()).map((account) => [
    <Link key="email" href={`/admin/users/${account.id}`} prefetch={false}>
      {account.email}
    </Link>,
    account.roles.join(", "),
    listAttributes(account).join(", "),
    account.disabled ? "Disabled" : "Enabled",
  ]);
  return (
    <>
      <h1>Users</h1>
      <Listing headers={["Email", "Roles", "Attributes", "State"]} rows={rows} />
      <h2>Add a user</h2>
      <ActionForm action={addUser} button="Add">
        <Field label="Email" name="email" type="email" autoComplete="off" required />
        <RightsFields />
      </ActionForm>
    </>
  );
}
