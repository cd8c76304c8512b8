// The document around every page: its language, direction, theme and styles.
import type { Metadata } from "next";
import type { CSSProperties, ReactElement, ReactNode } from "react";
import { isRightToLeft } from "../lib/format/locale.ts";
import { getPortal } from "../lib/portal/instance.ts";
import { I18nProvider } from "./i18n-provider.tsx";
import { LiveReload } from "./live-reload.tsx";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/pages.css";
import "./styles/report.css";
import "./styles/sheet.css";
import { getI18n } from "./i18n.ts";

// The portal is built before there is a project, so nothing can be rendered ahead.
export const dynamic = "force-dynamic";

export function generateMetadata(): Metadata {
  const { name, logo } = getPortal().brand;
  return { title: { default: name, template: `%s · ${name}` }, icons: logo ? "/api/logo" : "/icon.svg" };
}

export default async function Layout({ children }: { children: ReactNode }): Promise<ReactElement> {
  const { translations, theme } = await getI18n();
  const { brand, development } = getPortal();
  const direction = isRightToLeft(translations.locale) ? "rtl" : "ltr";
  return (
    <html
      lang={translations.locale}
      dir={direction}
      data-theme={theme}
      style={{ "--brand": brand.accent } as CSSProperties}
    >
      <head>
        {/* Not inline: for the fonts of an inline style, Chromium sends the page's whole address, with an embed's token. */}
        <link rel="stylesheet" href="/api/fonts/faces.css" />
      </head>
      <body>
        <I18nProvider translations={translations} direction={direction}>
          {children}
          {development && <LiveReload edition={development.edition} />}
        </I18nProvider>
      </body>
    </html>
  );
}
