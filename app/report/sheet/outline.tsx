"use client";

// The menu that jumps to a group of the report.
import type { ReactElement } from "react";
import type { SheetScreen } from "../../../lib/portal/views/sheet.tsx";
import { Menu } from "../../controls/menu.tsx";
import { useTranslate } from "../../i18n-provider.tsx";
import { HiddenFields } from "../hidden-fields.tsx";

/** Other pages are reached through a form, since a link with the whole query for each group would outweigh the report. */
export function Outline({
  outline,
  page: current,
  query,
}: Pick<SheetScreen, "outline" | "page"> & { query: string }): ReactElement {
  const translate = useTranslate();
  return (
    <form>
      <HiddenFields query={query} />
      <Menu label={translate("Outline")} role="menu">
        {outline.map(({ label, level, page, line }, index) => {
          const style = level > 0 ? { paddingInlineStart: `${0.625 + level}rem` } : undefined;
          const item = { className: "item", role: "menuitem", style, children: <bdi>{label}</bdi> };
          return page === current ? (
            <a key={index} href={`#line-${line}`} {...item} />
          ) : (
            <button key={index} type="submit" name="_page" value={page} formAction={`#line-${line}`} {...item} />
          );
        })}
      </Menu>
    </form>
  );
}
