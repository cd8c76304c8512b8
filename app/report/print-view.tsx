// The "Print preview" tab of a report's page: a few of the PDF's pages as images.

import type { ReactElement } from "react";
import { filePath, withChanges } from "../../lib/paths/report-path.ts";
import type { RunResult } from "../../lib/portal/reports/page-data.ts";
import type { PrintScreen } from "../../lib/portal/views/print.ts";
import { LinkMenu } from "../controls/menu.tsx";
import { getI18n } from "../i18n.ts";
import { listAppearanceControls } from "./appearance-controls.ts";
import { Pager } from "./pager.tsx";

export async function PrintView({
  id,
  screen,
  result,
}: {
  id: string;
  screen: PrintScreen;
  result: RunResult;
}): Promise<ReactElement> {
  const { translate } = await getI18n();
  const { pages, step, shown, contents } = screen;
  const query = withChanges(result.query, { _view: "print" });
  const linkTo = (changes: Parameters<typeof withChanges>[1]) => `?${withChanges(query, changes)}`;
  return (
    <>
      <div className="toolbar">
        {contents.length > 0 && (
          <LinkMenu
            label={translate("Contents")}
            links={contents.map(({ label, page }) => ({ text: label, href: linkTo({ _page: page }) }))}
          />
        )}
        {listAppearanceControls(result.appearance, translate).map(({ key, label, options }) => (
          <LinkMenu
            key={key}
            label={options.find(([value]) => value === query.get(key))?.[1] ?? label}
            links={options.map(([value, text]) => ({ text, href: linkTo({ [key]: value || undefined }) }))}
          />
        ))}
        {pages <= step && <p>{translate("{pages, plural, one {# page} other {# pages}}", { pages })}</p>}
        <Pager query={query} {...screen} />
      </div>
      <div className="sheets">
        {shown.map(({ page, width, height }) => (
          <img
            key={page}
            src={filePath(id, "svg", withChanges(result.fileQuery, { _page: page }))}
            alt={translate("Page {page} of {pages}", { page, pages })}
            width={Math.round(width * 1.5)}
            height={Math.round(height * 1.5)}
          />
        ))}
      </div>
      <Pager query={query} {...screen} atEnd />
    </>
  );
}
