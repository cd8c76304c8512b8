// The "Data" tab of a report's page: its table, with the row count, the exports and the pagers.
import type { ReactElement } from "react";
import { filePath, withChanges } from "../../../lib/paths/report-path.ts";
import { withView } from "../../../lib/paths/view-keys.ts";
import type { RunResult } from "../../../lib/portal/reports/page-data.ts";
import type { DataScreen } from "../../../lib/portal/views/data.ts";
import { getI18n } from "../../i18n.ts";
import { Downloads } from "../downloads.tsx";
import { Pager } from "../pager.tsx";
import { Conditions } from "./conditions.tsx";
import { LazyRecords } from "./lazy-records.tsx";

export async function RecordsView({
  id,
  screen,
  result,
}: {
  id: string;
  screen: DataScreen;
  result: RunResult;
}): Promise<ReactElement> {
  const { translate, translateError } = await getI18n();
  const { slice, count, page, pages } = screen;
  const query = withChanges(result.query, { _view: "data" });
  const columns = screen.columns.map((column) => ({
    ...column,
    problem: column.problem && translateError(column.problem),
  }));
  const { filters, only } = screen.view;
  const isFiltered = count < result.rows;
  const picked = screen.picked.map(({ text, without }) => ({
    text,
    href: `?${withView(query, { ...slice, only: without.only })}`,
  }));
  const files = result.downloads
    .filter(({ format }) => format === "xlsx" || format === "csv")
    .map((download) => {
      const { format, label } = download;
      const recordsQuery = withChanges(download.query, { _data: format === "xlsx" ? "true" : undefined });
      return {
        label,
        name: translate("Export what is shown to {format}", { format: label }),
        href: filePath(id, format, recordsQuery),
      };
    });
  return (
    <>
      <LazyRecords
        screen={{ ...screen, columns }}
        query={String(query)}
        conditions={<Conditions conditions={picked} translate={translate} />}
      >
        {isFiltered && count > 0 && (
          <a className="button" href={`?${withView(withChanges(query, { _view: "summary" }), { filters, only })}`}>
            {translate("Summarise these rows")}
          </a>
        )}
        <p role="status">{translate("{count, number} of {rows, number} rows", { count, rows: result.rows })}</p>
        <div className="export">
          <span>{translate("Export what is shown")}</span>
          <Downloads label={translate("Export what is shown")} files={files} />
        </div>
        <Pager query={withView(query, slice)} page={page} pages={pages} />
      </LazyRecords>
      <Pager query={withView(query, slice)} page={page} pages={pages} atEnd />
    </>
  );
}
