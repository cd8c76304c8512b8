// The "Summarise" tab of a report's page: its form, its filters, and the summary.
import type { ReactElement } from "react";
import { withChanges } from "../../../lib/paths/report-path.ts";
import { withView } from "../../../lib/paths/view-keys.ts";
import type { SummaryScreen } from "../../../lib/portal/views/summary.ts";
import { getI18n } from "../../i18n.ts";
import { Conditions } from "../data/conditions.tsx";
import { FailureNotice } from "../failure-notice.tsx";
import { SheetView } from "../sheet/sheet-view.tsx";
import { SummaryForm } from "./summary-form.tsx";

export async function SummaryView({ screen, query }: { screen: SummaryScreen; query: string }): Promise<ReactElement> {
  const { translate } = await getI18n();
  const { choices, chosen, sheet, failure } = screen;
  const tab = withChanges(query, { _view: "summary" });
  const conditions = screen.conditions.map(({ text, without }) => ({
    text,
    href: `?${withView(tab, { ...chosen, ...without })}`,
  }));
  return (
    <div className="summary-view">
      <SummaryForm choices={choices} chosen={chosen} query={String(tab)} />
      <Conditions conditions={conditions} translate={translate} />
      {failure && <FailureNotice failure={failure} start={`?${tab}`} />}
      {sheet && <SheetView screen={sheet} query={String(withView(tab, screen.view))} />}
      {!failure && (
        <p className={sheet ? "help" : "blank"}>
          {sheet
            ? translate("Click a figure to see the records behind it.")
            : translate("Choose what to group the rows by, and what to total.")}
        </p>
      )}
    </div>
  );
}
