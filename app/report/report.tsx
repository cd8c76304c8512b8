// A report with its title and its form, as both the portal and an embed show it.

import type { ReactElement, ReactNode } from "react";
import { copyRunKeys } from "../../lib/paths/appearance-keys.ts";
import { copyKeptKeys, filePath, reportPath, withChanges } from "../../lib/paths/report-path.ts";
import type { ReportPage } from "../../lib/portal/reports/page-data.ts";
import { Notice } from "../controls/notice.tsx";
import { getI18n } from "../i18n.ts";
import { DownloadButton } from "./downloads.tsx";
import { FailureNotice } from "./failure-notice.tsx";
import { FormPanel } from "./form/form-panel.tsx";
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
  readonly title?: string;
  readonly description?: string;
  /** Goes beside the title. */
  readonly favourite?: ReactNode;
  /** Go beside the download button. */
  readonly actions?: ReactNode;
  /** Goes beside the form. */
  readonly children?: ReactNode;
}

/** What stands below the form. */
async function Body({ reportRef, query, page }: Props): Promise<ReactElement> {
  const { form, result, failure, progress, cancelled } = page;
  const { translate } = await getI18n();
  const pathWith = (values: URLSearchParams) => reportPath(reportRef.id, values, reportRef.route);
  if (result) return <Result reportRef={reportRef} query={query} result={result} form={form} />;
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

async function Heading({ reportRef, page, title, description, favourite, actions }: Props): Promise<ReactElement> {
  const { translate } = await getI18n();
  const files = page.result?.downloads.map(({ format, label, query }) => ({
    label,
    name: translate("Download {format}", { format: label }),
    href: filePath(reportRef.id, format, query),
  }));
  return (
    <div className="report-heading">
      <div className="title">
        <h1>
          <bdi>{title}</bdi>
        </h1>
        {favourite}
      </div>
      {description && (
        <p>
          <bdi>{description}</bdi>
        </p>
      )}
      <div className="buttons">
        {actions}
        {files && <DownloadButton files={files} />}
      </div>
    </div>
  );
}

export function Report(props: Props): ReactElement {
  const { reportRef, query, page, title, children } = props;
  const { form, result } = page;
  const kept = copyRunKeys(new URLSearchParams(), query);
  const view = result?.screen.kind === result?.views[0] ? undefined : result?.screen.kind;
  return (
    <>
      {title !== undefined && <Heading {...props} />}
      {form.length === 0 ? (
        children
      ) : (
        <FormPanel summary={result?.parameters}>
          <ParameterForm reportRef={reportRef}>
            <TranslatedFields reportRef={reportRef} form={form} />
            <HiddenFields query={withChanges(kept, { _view: view })} />
          </ParameterForm>
          {children}
        </FormPanel>
      )}
      <Body reportRef={reportRef} query={query} page={page} />
    </>
  );
}
