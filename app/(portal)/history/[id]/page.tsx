// The page of one background job: its state, its files and the mails that it sent.
import type { ReactElement } from "react";
import { describeProgress } from "../../../../lib/i18n/progress.ts";
import { hasStoredFiles, isActiveJob } from "../../../../lib/jobs/job.ts";
import { getPortal } from "../../../../lib/portal/instance.ts";
import type { JobDetail } from "../../../../lib/portal/jobs/job-service.ts";
import { jobPath } from "../../../../lib/portal/jobs/job-status.ts";
import { orNotFound, requireSignIn } from "../../../context.ts";
import { ActionForm } from "../../../controls/action-form.tsx";
import { AutoRefresh } from "../../../controls/auto-refresh.tsx";
import { Confirm } from "../../../controls/confirm.tsx";
import { Icon } from "../../../controls/icons.tsx";
import { Notice } from "../../../controls/notice.tsx";
import { Table } from "../../../controls/table.tsx";
import { getI18n, pageTitle } from "../../../i18n.ts";
import { changeJob } from "../actions.ts";
import { JobStateBadge, jobKindLabel } from "../job-labels.tsx";
import { JobNotes } from "./job-notes.tsx";

export const generateMetadata = pageTitle("History");

/** A larger page would hold the browser up, and is only offered as a file. */
const MAX_INLINE_BYTES = 3_000_000;

async function Deliveries({ mails, deliveries, job }: JobDetail): Promise<ReactElement> {
  const { translate, formatTime } = await getI18n();
  const burst = job.spec.kind === "burst";
  const describeSending = ({ sentAt, error }: JobDetail["deliveries"][number]) => {
    if (sentAt) return <time>{formatTime(sentAt)}</time>;
    if (error) return <span className="problem">{error}</span>;
    return "–";
  };
  const headers = [translate("Recipient"), translate("Sent")];
  if (burst) headers.unshift(translate("Group"));
  const rows = deliveries.map((delivery) => {
    const cells = [delivery.recipient, describeSending(delivery)];
    return burst ? [delivery.label, ...cells] : cells;
  });
  return (
    <>
      <h2>{translate("Mails sent: {sent, number} of {all, number}", mails)}</h2>
      {rows.length > 0 && <Table label={translate("Recipients")} headers={headers} rows={rows} />}
    </>
  );
}

function formatSize(bytes: number, locale: string): string {
  const isSmall = bytes < 1e6;
  const amount = bytes / (isSmall ? 1e3 : 1e6);
  return amount.toLocaleString(locale, {
    style: "unit",
    unit: isSmall ? "kilobyte" : "megabyte",
    maximumSignificantDigits: 2,
  });
}

export default async function JobPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactElement> {
  const { id } = await params;
  const [context, { translate, formatTime, translations }] = await Promise.all([
    requireSignIn(`/history/${id}`),
    getI18n(),
  ]);
  const detail = await getPortal().jobs(context).detail(id).catch(orNotFound);
  const { job, isOwn, canOpen, mails } = detail;
  const { spec, state, outcome, error, attempts, expiresAt } = job;
  const files = canOpen ? (outcome?.files ?? []) : [];
  const showsInline =
    spec.kind === "snapshot" && files.some(({ format, bytes }) => format === "html" && bytes < MAX_INLINE_BYTES);

  return (
    <>
      <div className="heading">
        <h1>
          <bdi>{spec.name}</bdi>
        </h1>
        <div className="buttons">
          {isOwn && isActiveJob(job) && (
            <ActionForm action={changeJob.bind(null, id, "cancel")} button={translate("Cancel")} />
          )}
          {isOwn && state === "failed" && (
            <ActionForm action={changeJob.bind(null, id, "retry")} button={translate("Try again")} />
          )}
          {(isOwn || context.isAdministrator) && !isActiveJob(job) && (
            <Confirm
              action={changeJob.bind(null, id, "remove")}
              button={translate("Delete")}
              title={translate("Delete this for good?")}
              text={translate("Its files and its history go with it.")}
            />
          )}
        </div>
      </div>
      <div className="facts">
        <p role="status">
          <JobStateBadge translate={translate} state={state} />
          <span>{jobKindLabel(translate, spec)}</span>
          {job.progress && isActiveJob(job) && <span>{describeProgress(translate, job.progress)}</span>}
          {outcome && <span>{translate("{rows, plural, one {# row} other {# rows}}", { rows: outcome.rows })}</span>}
          {outcome?.words.map((text) => (
            <bdi key={text}>{text}</bdi>
          ))}
          <time>
            {outcome
              ? translate("Data as of {time}", { time: formatTime(new Date(outcome.at)) })
              : formatTime(job.createdAt)}
          </time>
        </p>
      </div>
      {isActiveJob(job) && <AutoRefresh renderedAt={Date.now()} delay={1000} />}
      {isActiveJob(job) && !error && (
        <p className="blank">
          {translate("You can leave this page. The work goes on, and you will find it under History.")}
        </p>
      )}
      {error && state === "cancelled" && <p className="blank">{translate(error)}</p>}
      {error && state !== "cancelled" && (
        <Notice
          title={
            state === "failed"
              ? translate("Failed")
              : translate("Try {attempts, number} failed, and another will follow", { attempts })
          }
          tone={state === "failed" ? "failure" : "warning"}
        >
          <p dir="auto" className="lines">
            {error}
          </p>
        </Notice>
      )}
      <JobNotes {...detail} />
      {outcome && !canOpen && state !== "skipped" && (
        <Notice title={hasStoredFiles(job) ? translate("Not allowed") : translate("Its files are no longer kept")}>
          <p>
            {hasStoredFiles(job)
              ? translate("You may no longer see all that it holds. Run the report anew.")
              : translate("Run the report anew.")}
          </p>
        </Notice>
      )}
      {files.length > 0 && (
        <div className="panel asking">
          <nav className="buttons" aria-label={translate("Download")}>
            {files.map(({ format, fileName, bytes }) => (
              <a key={format} className="button" href={jobPath(job, format)}>
                <Icon name="download" />
                <bdi>{fileName}</bdi> <small>{formatSize(bytes, translations.locale)}</small>
              </a>
            ))}
          </nav>
          {expiresAt && <small>{translate("Kept until {time}", { time: formatTime(expiresAt) })}</small>}
        </div>
      )}
      {showsInline && <iframe className="kept" title={translate("Report")} src={`${jobPath(job, "html")}?_inline`} />}
      {mails.all > 0 && <Deliveries {...detail} />}
    </>
  );
}
