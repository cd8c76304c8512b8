// The tabs of a finished run: their names, and what each shows.
import type { ReactElement } from "react";
import type { Translate } from "../../lib/i18n/translate.ts";
import type { RunResult } from "../../lib/portal/reports/page-data.ts";
import { RecordsView } from "./data/records-view.tsx";
import { PrintView } from "./print-view.tsx";
import { SheetView } from "./sheet/sheet-view.tsx";
import { SummaryView } from "./summary/summary-view.tsx";

export function nameTabs(translate: Translate): Record<RunResult["screen"]["kind"], string> {
  return {
    report: translate("Report"),
    data: translate("Data"),
    summary: translate("Summarise"),
    print: translate("Print preview"),
  };
}

export function Screen({ id, result }: { id: string; result: RunResult }): ReactElement | undefined {
  const { screen, rows, query } = result;
  switch (screen.kind) {
    case "report":
      return <SheetView screen={screen} query={query} />;
    case "data":
      return rows > 0 ? <RecordsView id={id} screen={screen} result={result} /> : undefined;
    case "summary":
      return rows > 0 ? <SummaryView screen={screen} query={query} /> : undefined;
    case "print":
      return <PrintView id={id} screen={screen} result={result} />;
  }
}
