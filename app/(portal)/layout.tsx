// The header and navigation around the portal's pages. Embeds and the sign-in page do not have it.
import type { ReactElement, ReactNode } from "react";
import { getPortalContext } from "../context.ts";
import { Brand } from "../controls/brand.tsx";
import { Icon } from "../controls/icons.tsx";
import { Menu } from "../controls/menu.tsx";
import { getI18n } from "../i18n.ts";
import { signOut } from "../sign-in/actions.ts";
import { NavLink } from "./nav-link.tsx";

export default async function PortalLayout({ children }: { children: ReactNode }): Promise<ReactElement> {
  const [{ account, isAdministrator }, { translate }] = await Promise.all([getPortalContext(), getI18n()]);
  return (
    <>
      <header className="masthead">
        <a className="skip button" href="#content">
          {translate("Skip to the content")}
        </a>
        <a href="/">
          <Brand />
        </a>
        {account && (
          <>
            <nav aria-label={translate("Portal")} className="tabs">
              <NavLink href="/" sectionPrefix="/reports/">
                {translate("Reports")}
              </NavLink>
              <NavLink href="/schedules">{translate("Schedules")}</NavLink>
              <NavLink href="/snapshots">{translate("Snapshots")}</NavLink>
              <NavLink href="/history">{translate("History")}</NavLink>
            </nav>
            <div className="who">
              {isAdministrator && (
                <NavLink href="/admin/users" sectionPrefix="/admin/">
                  <Icon name="shield" />
                  <span>{translate("Administration")}</span>
                </NavLink>
              )}
              <Menu name={translate("Account menu")} label={<Icon name="user" />} align="end">
                <p>
                  <bdi>{account.email}</bdi>
                </p>
                <a className="item" href="/account">
                  {translate("Your account")}
                </a>
                <form action={signOut}>
                  <button type="submit" className="item">
                    {translate("Sign out")}
                  </button>
                </form>
              </Menu>
            </div>
          </>
        )}
      </header>
      <main id="content">{children}</main>
    </>
  );
}
