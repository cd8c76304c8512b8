import type { Metadata } from "next";
import Link from "next/link";
import type { ReactElement, ReactNode } from "react";
import { portal } from "../lib/portal/bridge.ts";
import "./portal.css";

// The portal is built before there is a project, so nothing can be rendered ahead.
export const dynamic = "force-dynamic";

export function generateMetadata(): Metadata {
  const { name } = portal();
  return { title: { default: name, template: `%s · ${name}` } };
}

export default function Layout({ children }: { children: ReactNode }): ReactElement {
  const { name, fontCss } = portal();
  return (
    <html lang="en">
      <body>
        <style>{fontCss}</style>
        <header className="masthead">
          <Link href="/" prefetch={false}>
            {name}
          </Link>
        </header>
        <main>{children}</main>
      </body>
    </html>
  );
}
