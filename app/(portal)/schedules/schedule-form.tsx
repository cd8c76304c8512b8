// The form that creates or changes a schedule.

import type { ReactElement } from "react";
import { mailAddressOf } from "../../../lib/access/accounts.ts";
import { copyKeptKeys } from "../../../lib/paths/report-path.ts";
import { getPortal } from "../../../lib/portal/instance.ts";
import type { RequestContext } from "../../../lib/portal/request-context.ts";
import { type DeliveryMode, deliveryMode } from "../../../lib/portal/schedules/delivery-mode.ts";
import type { Schedule } from "../../../lib/portal/schedules/schedule-service.ts";
import { orNotFound } from "../../context.ts";
import { ActionForm } from "../../controls/action-form.tsx";
import { Field } from "../../controls/field.tsx";
import { Notice } from "../../controls/notice.tsx";
import { getI18n } from "../../i18n.ts";
import { listAppearanceControls } from "../../report/appearance-controls.ts";
import { TranslatedFields } from "../../report/form/translated-fields.tsx";
import { HiddenFields } from "../../report/hidden-fields.tsx";
import { timeZoneOptions } from "../../time-zones.ts";
import { saveSchedule } from "./actions.ts";
import { Acceptance, Mismatches } from "./decisions.tsx";

interface Props {
  readonly context: RequestContext;
  readonly report: string;
  readonly title: string;
  readonly query: URLSearchParams;
  readonly schedule?: Schedule;
}

export async function ScheduleForm({ context, report, title, query, schedule }: Props): Promise<ReactElement> {
  const { translate, translateError } = await getI18n();
  const schedules = getPortal().schedules(context);
  const [{ modes, formats, canMail, appearance, timeZone: defaultTimeZone }, form, mismatches] = await Promise.all([
    schedules.choices(report),
    getPortal().form(context, report).fields(query),
    schedule ? schedules.mismatches(schedule, report) : [],
  ]).catch(orNotFound);
  const { spec, when = "every Monday at 7:00", timeZone = query.get("_tz") ?? defaultTimeZone } = schedule ?? {};
  const modeLabels: Record<DeliveryMode, string> = {
    mail: translate("One file, by mail"),
    burst: translate("A file for each group, to the group’s own address"),
    zip: translate("A file for each group, in one ZIP by mail"),
    snapshot: translate("Kept as a snapshot"),
  };
  const examples = [
    ["every day at 7:00", translate("Every day")],
    ["every weekday at 7:00", translate("Every weekday")],
    ["every Monday at 7:00", translate("Every Monday")],
    ["the first day of every month at 7:00", translate("At the start of each month")],
    ["the last day of every month at 18:00", translate("At the end of each month")],
    ["the first day of every quarter at 7:00", translate("At the start of each quarter")],
  ];
  const appearanceControls = listAppearanceControls(appearance, translate);
  const defaultMode = canMail ? "mail" : "snapshot";
  const mode = spec ? deliveryMode(spec) : defaultMode;
  // A select whose value is gone would fall on its first option, so that one must be blank.
  const blankIfGone = (kind: "way" | "format") =>
    mismatches.some((mismatch) => mismatch.kind === kind) ? [["", translate("Choose…")] as const] : [];
  return (
    <section className="panel schedule">
      {!canMail && (
        <Notice title={translate("Mail is not set up")} tone="warning">
          <p>{translate("No mail can be sent until an administrator sets SMTP_URL.")}</p>
        </Notice>
      )}
      <ActionForm action={saveSchedule} button={translate("Save")}>
        <HiddenFields
          query={copyKeptKeys(new URLSearchParams({ $report: report, $id: schedule?.id ?? "" }), query, ["_locale"])}
        />
        {schedule?.pauseReason === "handed-over" && <Acceptance translate={translate} spec={schedule.spec} />}
        {mismatches.length > 0 && (
          <Mismatches translate={translate} translateError={translateError} form={form} mismatches={mismatches} />
        )}
        <Field
          label={translate("Name")}
          name="$name"
          defaultValue={spec?.name ?? title}
          hint={translate("It is also the mail’s subject.")}
          required
        />
        {form.length > 0 && (
          <fieldset>
            <legend>{translate("Parameters")}</legend>
            <TranslatedFields reportRef={{ id: report, route: "reports" }} form={form} />
            {form.some(({ presets }) => presets) && (
              <p className="help">{translate("A preset such as “Last month” moves on with the calendar.")}</p>
            )}
          </fieldset>
        )}
        <fieldset>
          <legend>{translate("Time")}</legend>
          <Field
            label={translate("When")}
            name="$when"
            list="times"
            dir="ltr"
            autoComplete="off"
            defaultValue={when}
            hint={translate("In English, such as “every weekday at 7:30”, or as five fields of cron.")}
            required
          />
          <datalist id="times">
            {examples.map(([value, label]) => (
              <option key={value} value={value} label={label} />
            ))}
          </datalist>
          <Field
            label={translate("Time zone")}
            name="$timeZone"
            defaultValue={timeZone}
            options={timeZoneOptions(timeZone)}
          />
        </fieldset>
        {appearanceControls.length > 0 && (
          <fieldset>
            <legend>{translate("Appearance")}</legend>
            {appearanceControls.map(({ key, label, options }) => (
              <Field key={key} label={label} name={key} defaultValue={query.get(key) ?? ""} options={options} />
            ))}
          </fieldset>
        )}
        <fieldset>
          <legend>{translate("Delivery")}</legend>
          <Field
            label={translate("Kind")}
            name="$way"
            defaultValue={mode}
            options={[...blankIfGone("way"), ...modes.map((each) => [each, modeLabels[each]] as const)]}
          />
          <Field
            label={translate("Format")}
            name="$format"
            defaultValue={spec?.options.format}
            options={[...blankIfGone("format"), ...formats.map(({ format, label }) => [format, label] as const)]}
          />
          <Field
            label={translate("Recipients")}
            name="$recipients"
            lines={2}
            defaultValue={(spec?.recipients ?? [context.account && mailAddressOf(context.account)]).join("\n")}
            hint={translate("One on each line")}
          />
          <Field label={translate("Message")} name="$message" lines={2} defaultValue={spec?.message} />
          <Field
            label={translate("Skip it if there are no rows")}
            name="$skipEmpty"
            type="checkbox"
            defaultChecked={spec?.skipEmpty}
          />
        </fieldset>
      </ActionForm>
    </section>
  );
}
