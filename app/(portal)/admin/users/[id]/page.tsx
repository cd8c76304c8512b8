// The administrator's page for one user: rights, ways to sign in, API tokens and deletion.
import { notFound } from "next/navigation";
import type { ReactElement } from "react";
import { mailAddressOf } from "../../../../../lib/access/accounts.ts";
import { requireAdministrator } from "../../../../context.ts";
import { ActionForm } from "../../../../controls/action-form.tsx";
import { Field } from "../../../../controls/field.tsx";
import { Table } from "../../../../controls/table.tsx";
import { getI18n, pageTitle } from "../../../../i18n.ts";
import { changeUser, createToken, revokeToken, unlockUser } from "../actions.ts";
import { RightsFields } from "../rights-fields.tsx";
import { DeletePanel, InvitationPanel, SecondFactorPanel } from "./panels.tsx";

export const generateMetadata = pageTitle("User");

export default async function User({ params }: { params: Promise<{ id: string }> }): Promise<ReactElement> {
  const { id } = await params;
  const [administration, { translate, formatTime }] = await Promise.all([
    requireAdministrator(`/admin/users/${id}`),
    getI18n(),
  ]);
  const { accounts, apiTokens } = administration;
  const account = (await accounts.find(id)) ?? notFound();
  const usesPassword = !account.subject && !account.demo;
  const mayBeInvited = usesPassword && !account.passwordHash && !account.disabled;
  const isLocked = (await accounts.lockedEmails()).has(account.email);
  const tokens = (await apiTokens.list(id)).map((token) => [
    token.name,
    formatTime(token.createdAt),
    token.expiresAt ? formatTime(token.expiresAt) : translate("Never"),
    <ActionForm key={token.id} action={revokeToken.bind(null, token.id)} button={translate("Revoke")} />,
  ]);
  return (
    <>
      <h1>{account.email}</h1>
      {account.subject && (
        <p className="lead">{translate("This user’s provider sets the roles and attributes anew at each sign-in.")}</p>
      )}
      {!mailAddressOf(account) && (
        <p className="lead">
          {translate("The provider has not verified this email, so the user gets no notices by mail.")}
        </p>
      )}
      <section className="panel">
        <h2>{translate("Rights")}</h2>
        <ActionForm action={changeUser} button={translate("Save")}>
          <input type="hidden" name="id" value={account.id} />
          <RightsFields account={account} />
          <Field label={translate("Disabled")} name="disabled" type="checkbox" defaultChecked={account.disabled} />
        </ActionForm>
      </section>
      {mayBeInvited && <InvitationPanel account={account} administration={administration} />}
      {usesPassword && <SecondFactorPanel account={account} administration={administration} />}
      {account.passwordHash && (
        <section className="panel">
          <h2>{translate("Wrong passwords")}</h2>
          <ActionForm action={unlockUser} button={translate("Unlock")}>
            <input type="hidden" name="id" value={account.id} />
            <p>
              {isLocked
                ? translate("After too many wrong passwords, this user cannot sign in from some network addresses.")
                : translate("If this user is told that there were too many attempts, let them try again now.")}
            </p>
          </ActionForm>
        </section>
      )}
      <section className="panel">
        <h2>{translate("API tokens")}</h2>
        {tokens.length > 0 && (
          <Table
            label={translate("API tokens")}
            headers={[translate("Name"), translate("Created"), translate("Expires"), translate("Action")]}
            rows={tokens}
          />
        )}
        <ActionForm action={createToken} button={translate("Create token")}>
          <input type="hidden" name="id" value={account.id} />
          <Field label={translate("Name")} name="name" required />
          <Field
            label={translate("Days until it expires")}
            name="days"
            type="number"
            min={1}
            hint={translate("Leave it empty for never.")}
          />
        </ActionForm>
      </section>
      {account.email !== administration.actor && <DeletePanel account={account} administration={administration} />}
    </>
  );
}
