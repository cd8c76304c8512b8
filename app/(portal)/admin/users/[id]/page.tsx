import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactElement } from "react";
import { ActionForm } from "../../../../action-form.tsx";
import { Field } from "../../../../field.tsx";
import { administration } from "../../../../visit.ts";
import { inUtc, Listing } from "../../listing.tsx";
import { changeUser, createToken, revokeToken } from "../actions.ts";
import { RightsFields } from "../rights-fields.tsx";

export const metadata: Metadata = { title: "User" };

export default async function User({ params }: { params: Promise<{ id: string }> }): Promise<ReactElement> {
  const { id } = await params;
  const { accounts } = await administration(`/admin/users/${id}`);
  const account = (await accounts.find(id)) ?? notFound();
  const tokens = (await accounts.tokensOf(id)).map((token) => [
    token.name,
    inUtc(token.createdAt),
    token.expiresAt ? inUtc(token.expiresAt) : "Never",
    <ActionForm key={token.id} action={revokeToken.bind(null, token.id)} button="Revoke" />,
  ]);
  return (
    <>
      <h1>{account.email}</h1>
      {account.subject && (
        <p className="lead">This user’s provider sets the roles and attributes anew at each sign-in.</p>
      )}
      <ActionForm action={changeUser} button="Save">
        <input type="hidden" name="id" value={account.id} />
        <RightsFields account={account} />
        <label>
          <input type="checkbox" name="disabled" defaultChecked={account.disabled} /> Disabled
        </label>
      </ActionForm>
      <h2>API tokens</h2>
      {tokens.length > 0 && <Listing headers={["Name", "Created (UTC)", "Expires (UTC)", "Action"]} rows={tokens} />}
      <ActionForm action={createToken} button="Create token">
        <input type="hidden" name="id" value={account.id} />
        <Field label="Name" name="name" required />
        <Field label="Days until it expires" name="days" type="number" min={1} hint="Leave it empty for never." />
      </ActionForm>
    </>
  );
}
