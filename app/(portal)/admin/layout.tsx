// The tabs above the pages for administrators.
import type { ReactElement, ReactNode } from "react";
import { getPortalContext } from "../../context.ts";
import { getI18n } from "../../i18n.ts";
import { NavLink } from "../nav-link.tsx";

/** It guards nothing: each page checks its caller. */
export default async function AdminLayout({ children }: { children: ReactNode }): Promise<ReactElement> {
  const [{ isAdministrator }, { translate }] = await Promise.all([getPortalContext(), getI18n()]);
  return (
    <>
      {isAdministrator && (
        <nav aria-label={translate("Administration")} className="tabs sections">
          <NavLink href="/admin/users">{translate("Users")}</NavLink>
          <NavLink href="/admin/audit">{translate("Audit")}</NavLink>
          <NavLink href="/admin/activity">{translate("Activity")}</NavLink>
        </nav>
      )}
      {children}
    </>
  );
}
