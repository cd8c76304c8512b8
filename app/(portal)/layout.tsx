import type { ReactElement, ReactNode } from "react";
import { Brand } from "../controls/brand.tsx";
import { signOut } from "../sign-in/actions.ts";
import { portalVisit, voice } from "../visit.ts";
import { NavLink } from "./nav-link.tsx";

export default async function PortalLayout({ children }: { children: ReactNode }): Promise<ReactElement> {
  const [{ account, isAdministrator }, { say }] = await Promise.all([portalVisit(), voice()]);
  return (
    <>
      <header className="masthead">
        <a className="skip button" href="#content">
          {say("Skip to the content")}
        </a>
        <a href="/">
          <Brand />
        </a>
        {account && (
          <>
            <nav aria-label={say("Portal")} className="tabs">
              <NavLink href="/" also="/reports/">
                {say("Reports")}
              </NavLink>
              <NavLink href="/schedules">{say("Schedules")}</NavLink>
              <NavLink href="/snapshots">{say("Snapshots")}</NavLink>
              <NavLink href="/history">{say("History")}</NavLink>
              {isAdministrator && (
                <>
                  <NavLink href="/admin/users">{say("Users")}</NavLink>
                  <NavLink href="/admin/audit">{say("Audit")}</NavLink>
                  <NavLink href="/admin/activity">{say("Activity")}</NavLink>
                </>
              )}
            </nav>
            <form action={signOut} className="who">
              <a href="/account">{account.email}</a>
              <button type="submit" className="button">
                {say("Sign out")}
              </button>
            </form>
          </>
        )}
      </header>
      <main id="content">{children}</main>
    </>
  );
}
