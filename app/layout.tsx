import type { Metadata } from "next";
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
  return (
    <html lang="en">
      <head>
        {/* Not inline: for the fonts of an inline style, Chromium sends the page's whole address, with an embed's token. */}
        <link rel="stylesheet" href="/api/fonts/faces.css" />
      </head>
      <body>{children}</body>
    </html>
  );
}
