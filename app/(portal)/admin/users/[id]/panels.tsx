// The parts of a user's page that invite them, manage their second factor, and delete them.
import type { ReactElement } from "react";
import type { Account } from "../../../../../lib/access/accounts.ts";
import type { Administration } from "../../../../../lib/portal/administration.ts";
import { ActionForm } from "../../../../controls/action-form.tsx";
import { Field } from "../../../../controls/field.tsx";
import { getI18n } from "../../../../i18n.ts";
import { deleteUser, inviteUser, requireSecondFactor, resetSecondFactor } from "../actions.ts";

interface Props {
  readonly account: Account;
  readonly administration: Administration;
}

export async function InvitationPanel({ account, administration }: Props): Promise<ReactElement> {
  const { translate } = await getI18n();
  const isInvited = (await administration.invitations.invitedIds()).has(account.id);
  return (
    <section className="panel">
      <h2>{translate("Invitation")}</h2>
      <ActionForm action={inviteUser} button={translate("Invite")}>
        <input type="hidden" name="id" value={account.id} />
        <p>
          {isInvited
            ? translate("This user has an invitation. A new one takes its place.")
            : translate("This user has no password. An invitation lets them choose one.")}
        </p>
      </ActionForm>
    </section>
  );
}

export async function SecondFactorPanel({ account, administration }: Props): Promise<ReactElement> {
  const { translate } = await getI18n();
  const { secondFactors } = administration;
  const [{ enabled }, isRequiredOfAll] = await Promise.all([
    secondFactors.status(account),
    secondFactors.isRequiredOfAll(),
  ]);
  const isRequired = account.secondFactorRequired;
  return (
    <section className="panel">
      <h2>{translate("Second factor")}</h2>
      <p className="lead">
        {enabled ? translate("This user has an authenticator app.") : translate("This user has no authenticator app.")}{" "}
        {isRequiredOfAll && translate("Everyone who signs in with a password needs one.")}
      </p>
      {!isRequiredOfAll && (
        <ActionForm
          action={requireSecondFactor.bind(null, account.id, !isRequired)}
          button={isRequired ? translate("Make it optional") : translate("Require it")}
        >
          <p>
            {isRequired
              ? translate("It is required of this user.")
              : translate("Once it is required, a user without one is signed out, and sets it up at the next sign-in.")}
          </p>
        </ActionForm>
      )}
      {enabled && (
        <ActionForm action={resetSecondFactor} button={translate("Reset the second factor")}>
          <input type="hidden" name="id" value={account.id} />
          <p>
            {translate(
              "If they have lost their app and their recovery codes, reset it. Make sure that it is they who ask.",
            )}
          </p>
        </ActionForm>
      )}
    </section>
  );
}

export async function DeletePanel({ account, administration }: Props): Promise<ReactElement> {
  const { translate } = await getI18n();
  const count = await administration.countSchedules(account.id);
  return (
    <section className="panel">
      <h2>{translate("Delete this user")}</h2>
      <ActionForm action={deleteUser} button={translate("Delete for good")}>
        <input type="hidden" name="id" value={account.id} />
        <p>
          {translate(
            "Their tokens, history, snapshots and all that they saved are deleted. The audit is kept. To keep everything, disable the user instead.",
          )}
        </p>
        {count > 0 && (
          <Field
            label={translate("The new owner’s email")}
            name="newOwner"
            type="email"
            defaultValue={administration.actor}
            hint={translate("Schedules to hand over: {count}. Each is paused until its new owner accepts it.", {
              count,
            })}
            required
          />
        )}
        <Field
          label={translate("To confirm, type this user’s email")}
          name="confirmation"
          autoComplete="off"
          required
        />
      </ActionForm>
    </section>
  );
}
