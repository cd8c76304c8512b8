// The parts of the account page that list a user's sessions and API tokens, each with a button that ends it.
import { headers } from "next/headers";
import type { ReactElement } from "react";
import type { SecurityService } from "../../../lib/portal/accounts/security-service.ts";
import { describeUserAgent } from "../../../lib/portal/accounts/user-agent.ts";
import { getPortal } from "../../../lib/portal/instance.ts";
import { ActionForm } from "../../controls/action-form.tsx";
import { getI18n } from "../../i18n.ts";
import { endSession, revokeOwnToken } from "./actions.ts";
import "./access-panels.css";

export async function SessionsPanel({ security }: { security: SecurityService }): Promise<ReactElement> {
  const { translate, formatTime } = await getI18n();
  const [sessions, current] = await Promise.all([security.sessions(), getPortal().session.find(await headers())]);
  return (
    <section className="panel">
      <h2>{translate("Sessions")}</h2>
      <ul className="access-list" aria-label={translate("Sessions")}>
        {sessions.map(({ id, userAgent, address, createdAt }) => (
          <li key={id}>
            <div>
              <bdi>{describeUserAgent(userAgent)}</bdi> {id === current?.id && <em>{translate("This session")}</em>}
              <small>
                <bdi>{address}</bdi> · {formatTime(createdAt)}
              </small>
            </div>
            <ActionForm
              action={endSession.bind(null, id)}
              button={translate("End")}
              label={translate("End the session of {time}", { time: formatTime(createdAt) })}
            />
          </li>
        ))}
      </ul>
    </section>
  );
}

export async function TokensPanel({ security }: { security: SecurityService }): Promise<ReactElement> {
  const { translate, formatTime } = await getI18n();
  const tokens = await security.tokens();
  return (
    <section className="panel">
      <h2>{translate("API tokens")}</h2>
      {tokens.length === 0 ? (
        <p className="lead">{translate("You have none. An administrator can create one for you.")}</p>
      ) : (
        <ul className="access-list" aria-label={translate("API tokens")}>
          {tokens.map(({ id, name, createdAt, expiresAt }) => (
            <li key={id}>
              <div>
                <bdi>{name}</bdi>
                <small>
                  {translate("Created")}: {formatTime(createdAt)} · {translate("Expires")}:{" "}
                  {expiresAt ? formatTime(expiresAt) : translate("Never")}
                </small>
              </div>
              <ActionForm
                action={revokeOwnToken.bind(null, id)}
                button={translate("Revoke")}
                label={translate("Revoke {name}", { name })}
              />
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}
