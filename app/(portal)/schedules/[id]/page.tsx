// The page of one schedule: its next runs, its form and its history.
import type { ReactElement } from "react";
import { APPEARANCE_KEYS } from "../../../../lib/paths/appearance-keys.ts";
import { reportPath, withChanges } from "../../../../lib/paths/report-path.ts";
import { withView } from "../../../../lib/paths/view-keys.ts";
import { getPortal } from "../../../../lib/portal/instance.ts";
import { orNotFound, requireSignIn } from "../../../context.ts";
import { Notice } from "../../../controls/notice.tsx";
import { getI18n, pageTitle } from "../../../i18n.ts";
import { readQuery, type SearchParams } from "../../../search-params.ts";
import { JobList } from "../../history/job-list.tsx";
import { pauseLabel } from "../pause-label.ts";
import { ScheduleButtons } from "../schedule-buttons.tsx";
import { ScheduleForm } from "../schedule-form.tsx";
import { ReportChooser } from "./report-chooser.tsx";

export const generateMetadata = pageTitle("Schedules");

export default async function SchedulePage({
  params,
  searchParams,
}: {
  params: Promise<{ id: string }>;
  searchParams: SearchParams;
}): Promise<ReactElement> {
  const { id } = await params;
  const [context, { translate, formatTime }] = await Promise.all([requireSignIn(`/schedules/${id}`), getI18n()]);
  const schedules = getPortal().schedules(context);
  const schedule = await schedules.get(id).catch(orNotFound);
  const { spec, timeZone } = schedule;
  const search = await readQuery(searchParams);
  const report = search.get("report") || spec.report;
  const [reports, jobs] = await Promise.all([
    getPortal().reports(context).list(),
    getPortal().jobs(context).history({ schedule: id }),
  ]);
  const entry = reports.find((each) => each.id === report);
  const appearance = Object.entries(APPEARANCE_KEYS).map(([option, key]) => [
    key,
    spec.options[option as keyof typeof APPEARANCE_KEYS],
  ]);
  const query = withChanges(withView("", spec.options.view), {
    ...spec.options.params,
    _locale: spec.options.locale,
    _tz: timeZone,
    ...Object.fromEntries(appearance),
  });
  const times = schedules.upcoming(schedule).map((each) => formatTime(each, timeZone));
  const state = times.length > 0 ? translate("Active") : pauseLabel(translate, schedule);
  return (
    <>
      <div className="heading">
        <h1>
          <bdi>{spec.name}</bdi>
        </h1>
        <ScheduleButtons schedule={schedule} own />
      </div>
      <p className="lead">{entry && <a href={reportPath(report, query)}>{entry.title}</a>}</p>
      <Notice title={search.has("saved") ? translate("Saved.") : state}>
        {times.length > 0 && <p>{translate("The next runs: {times}", { times: times.join(" · ") })}</p>}
        {entry && report !== spec.report && (
          <p>{translate("Save it to use “{title}” from now on.", { title: entry.title })}</p>
        )}
      </Notice>
      {entry && !entry.broken ? (
        <ScheduleForm
          key={JSON.stringify([report, spec])}
          context={context}
          report={report}
          title={entry.title}
          query={query}
          schedule={schedule}
        />
      ) : (
        <Notice title={translate("Its report cannot be opened")} tone="failure">
          <p>{translate("It may be gone, or need a role that you no longer have. Ask an administrator.")}</p>
        </Notice>
      )}
      <ReportChooser translate={translate} reports={reports} current={report} />
      {jobs.length > 0 && <h2>{translate("History")}</h2>}
      {jobs.length > 0 && <JobList jobs={jobs} />}
    </>
  );
}
