// The list of schedules and, for an administrator, the domains that mail may go to.
import type { ReactElement } from "react";
import { getPortal } from "../../../lib/portal/instance.ts";
import { describeTimes } from "../../../lib/portal/schedules/recurrence-words.ts";
import { describeThreshold } from "../../../lib/portal/schedules/threshold-words.ts";
import { requireSignIn } from "../../context.ts";
import { ActionForm } from "../../controls/action-form.tsx";
import { Field } from "../../controls/field.tsx";
import { Notice } from "../../controls/notice.tsx";
import { Table } from "../../controls/table.tsx";
import { getI18n, pageTitle } from "../../i18n.ts";
import { JobStateBadge, jobKindLabel } from "../history/job-labels.tsx";
import { allowDomains } from "./actions.ts";
import { pauseLabel } from "./pause-label.ts";
import { ScheduleButtons } from "./schedule-buttons.tsx";

export const generateMetadata = pageTitle("Schedules");

export default async function Schedules(): Promise<ReactElement> {
  const [context, { translate, formatTime, translations }] = await Promise.all([
    requireSignIn("/schedules"),
    getI18n(),
  ]);
  const account = context.requireAccount();
  const schedules = getPortal().schedules(context);
  const administration = context.isAdministrator ? await getPortal().administration(context, "/schedules") : undefined;
  const domains = await administration?.mailDomains();
  const listed = await schedules.list();
  const outdated = await Promise.all(
    listed.map(({ schedule }) => schedule.accountId === account.id && schedules.isOutdated(schedule)),
  );
  const rows = listed.map(({ schedule, owner, last }, index) => {
    const { id, spec, nextAt, timeZone, accountId } = schedule;
    const own = accountId === account.id;
    return [
      <span key="name" className="two">
        {own ? <a href={`/schedules/${id}`}>{spec.name}</a> : spec.name}
        <small>
          {[own ? undefined : owner, spec.recipients?.join(", ") ?? jobKindLabel(translate, spec)]
            .filter(Boolean)
            .join(" → ")}
        </small>
        {outdated[index] && <small className="problem">{translate("It no longer fits its report")}</small>}
      </span>,
      <span key="when" className="two">
        {nextAt ? <time>{formatTime(nextAt, timeZone)}</time> : pauseLabel(translate, schedule)}
        <small>
          <bdi>{describeTimes(schedule, translate, translations.locale)}</bdi>
        </small>
        {own && spec.threshold && <small>{describeThreshold(spec.threshold, translate, translations.locale)}</small>}
      </span>,
      last && <JobStateBadge key="state" translate={translate} state={last} />,
      <ScheduleButtons key="buttons" schedule={schedule} own={own} />,
    ];
  });
  return (
    <>
      <h1>{translate("Schedules")}</h1>
      <p className="lead">{translate("Each runs with the rights that its owner has at the time.")}</p>
      {rows.length > 0 ? (
        <Table
          label={translate("Schedules")}
          headers={[translate("Name"), translate("Next run"), translate("Last run"), translate("Action")]}
          rows={rows}
        />
      ) : (
        <Notice title={translate("Nothing here yet")}>
          <p>{translate("Open a report and choose “Schedule” to get it by mail.")}</p>
        </Notice>
      )}
      {domains && (
        <section className="panel">
          <h2>{translate("Where mail may go")}</h2>
          <ActionForm action={allowDomains} button={translate("Save")}>
            <Field
              label={translate("Domains")}
              name="domains"
              lines={3}
              defaultValue={domains.join("\n")}
              hint={translate("One on each line, such as example.com or *.example.com. Leave it empty to allow all.")}
            />
          </ActionForm>
        </section>
      )}
    </>
  );
}
