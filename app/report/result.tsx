// A finished run: its tabs, row count and warnings, and the tab that is open.
import type { ReactElement } from "react";
import { withChanges } from "../../lib/paths/report-path.ts";
import type { ReportPage, RunResult } from "../../lib/portal/reports/page-data.ts";
import { Icon } from "../controls/icons.tsx";
import { Notice } from "../controls/notice.tsx";
import { getI18n } from "../i18n.ts";
import { refreshReport } from "./actions.ts";
import { AddressFields } from "./hidden-fields.tsx";
import type { ReportRef } from "./report-ref.ts";
import { nameTabs, Screen } from "./screens.tsx";

const MAX_WARNINGS = 10;

export async function Result({
  reportRef,
  query,
  result,
  form,
}: {
  reportRef: ReportRef;
  query: URLSearchParams;
  result: RunResult;
  form: ReportPage["form"];
}): Promise<ReactElement> {
  const { screen, rows, warnings, parameters } = result;
  const { translate, formatTime } = await getI18n();
  const tabNames = nameTabs(translate);
  const tab = (kind: typeof screen.kind, index: number) => (
    <a
      key={kind}
      href={`?${withChanges(result.query, { _view: index === 0 ? undefined : kind })}`}
      aria-current={kind === screen.kind ? "page" : undefined}
    >
      {index === 0 ? tabNames.report : tabNames[kind]}
    </a>
  );
  // The form shows its own parameters. One that is locked has no field.
  const locked = parameters.filter((text) => !form.some(({ label }) => text.startsWith(`${label}:`)));
  return (
    <div className="result">
      {result.dataChanged && (
        <Notice title={translate("The data is newer")} tone="warning">
          <p>
            {translate(
              "The run that you were looking at has expired. This is a new one, and its figures may differ. Check it before you download it.",
            )}
          </p>
        </Notice>
      )}
      <div className="views">
        {result.views.length > 1 && (
          <nav className="tabs" aria-label={translate("Views")}>
            {result.views.map(tab)}
          </nav>
        )}
        <form className="facts" action={refreshReport.bind(null, reportRef)}>
          <AddressFields query={query} />
          <p role="status">
            <strong>{translate("{rows, plural, one {# row} other {# rows}}", { rows })}</strong>
            {locked.map((text) => (
              <bdi key={text}>{text}</bdi>
            ))}
            <time dateTime={result.time.toISOString()}>
              {translate("Data as of {time}", { time: formatTime(result.time, result.timeZone) })}
            </time>
          </p>
          <button type="submit" className="button quiet" aria-label={translate("Refresh")} title={translate("Refresh")}>
            <Icon name="refresh" />
          </button>
        </form>
      </div>
      {warnings.length > 0 && (
        <Notice title={translate("Some of this report needs attention")} tone="warning">
          <ul dir="auto">
            {warnings.slice(0, MAX_WARNINGS).map((warning) => (
              <li key={warning}>{warning}</li>
            ))}
          </ul>
        </Notice>
      )}
      {rows === 0 && (
        <Notice title={translate("No rows were found")}>
          <p>
            {parameters.length > 0
              ? translate("Try a longer period, or fewer filters.")
              : translate("There is nothing for this report to show you at present.")}
          </p>
        </Notice>
      )}
      <Screen id={reportRef.id} result={result} />
    </div>
  );
}
