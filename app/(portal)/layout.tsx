import Link from "next/link";
import type { ReactElement, ReactNode } from "react";
import { portal } from "../../lib/portal/bridge.ts";
import { portalVisit } from "../visit.ts";
import { SignOut } from "./sign-out.tsx";

export default async function PortalLayout({ children }: { children: ReactNode }): Promise<ReactElement> {
  const { account, isAdministrator } = await portalVisit();
  return (
    <>
      <header className="masthead">
        <Link href="/" prefetch={false}>
          {portal().name}
        </Link>
        {account && (
          <nav aria-label="Account">
            {isAdministrator && (
              <Link href="/admin/users" prefetch={false}>
                Users
              </Link>
            )}
            {isAdministrator && (
              <Link href="/admin/audit" prefetch={false}>
                Audit
              </Link>
            )}
            <Link href="/account" prefetch={false}>
              {account.email}
            </Link>
            <SignOut />
          </nav>
        )}
      </header>
      <main>{children}</main>
    </>
  );
}
