import type { ReactElement } from "react";
import type { ReportPage } from "../../lib/portal/visit.ts";
import { FailureNotice } from "./failure-notice.tsx";
import { ParameterForm } from "./parameter-form.tsx";
import { Result } from "./result.tsx";

interface Props {
  readonly id: string;
  readonly route: "reports" | "embed";
  readonly query: URLSearchParams;
  readonly page: ReportPage;
}

/** A report with its form, as both the portal and an embed show it. */
export function Report({ id, route, query, page: { form, screen, failure } }: Props): ReactElement {
  return (
    <>
      {form.length > 0 && <ParameterForm key={query.toString()} id={id} route={route} fields={form} query={query} />}
      {failure && <FailureNotice failure={failure} />}
      {screen && <Result id={id} screen={screen} />}
    </>
  );
}
