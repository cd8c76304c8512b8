// A report with its form, as both the portal and an embed show it.

import type { ReactElement, ReactNode } from "react";
import { copyRunKeys } from "../../lib/paths/appearance-keys.ts";
import { copyKeptKeys, reportPath, withChanges } from "../../lib/paths/report-path.ts";
import type { ReportPage } from "../../lib/portal/reports/page-data.ts";
import { Notice } from "../controls/notice.tsx";
import { getI18n } from "../i18n.ts";
import { FailureNotice } from "./failure-notice.tsx";
import { ParameterForm } from "./form/parameter-form.tsx";
import { TranslatedFields } from "./form/translated-fields.tsx";
import { HiddenFields } from "./hidden-fields.tsx";
import type { ReportRef } from "./report-ref.ts";
import { Result } from "./result.tsx";
import { RunProgress } from "./run-progress.tsx";

interface Props {
  readonly reportRef: ReportRef;
  readonly query: URLSearchParams;
  readonly page: ReportPage;
  /** Goes below the form. */
  readonly children?: ReactNode;
}

/** What stands below the form. */
async function Body({ reportRef, query, page }: Props): Promise<ReactElement> {
  const { form, result, failure, progress, cancelled } = page;
  const { translate } = await getI18n();
  const pathWith = (values: URLSearchParams) => reportPath(reportRef.id, values, reportRef.route);
  if (result) return <Result reportRef={reportRef} query={query} result={result} />;
  if (failure) return <FailureNotice failure={failure} start={pathWith(copyKeptKeys(new URLSearchParams(), query))} />;
  if (progress) return <RunProgress reportRef={reportRef} query={query} progress={progress} />;
  if (cancelled)
    return (
      <Notice title={translate("The run was cancelled")}>
        <p>{translate("A shorter period or another filter may make it quicker.")}</p>
        <a className="button" href={pathWith(withChanges(query, { _view: undefined }))}>
          {translate("Try again")}
        </a>
      </Notice>
    );
  return (
    <p className="blank" role="status">
      {form.some(({ problem }) => problem)
        ? translate("Correct the marked fields, and run the report again.")
        : translate("Fill in the form, and run the report.")}
    </p>
  );
}

export function Report({ reportRef, query, page, children }: Props): ReactElement {
  const { form, result } = page;
  const kept = copyRunKeys(new URLSearchParams(), query);
  const view = result?.screen.kind === result?.views[0] ? undefined : result?.screen.kind;
  return (
    <>
      {form.length > 0 && (
        <div className="panel asking">
          <ParameterForm reportRef={reportRef}>
            <TranslatedFields reportRef={reportRef} form={form} />
            <HiddenFields query={withChanges(kept, { _view: view })} />
          </ParameterForm>
          {children}
        </div>
      )}
      <Body reportRef={reportRef} query={query} page={page} />
    </>
  );
}
