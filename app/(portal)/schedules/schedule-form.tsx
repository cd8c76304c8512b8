// The form that creates or changes a schedule.

import type { ReactElement } from "react";
import { copyRunKeys } from "../../../lib/paths/appearance-keys.ts";
import { readView } from "../../../lib/paths/view-keys.ts";
import { getPortal } from "../../../lib/portal/instance.ts";
import type { RequestContext } from "../../../lib/portal/request-context.ts";
import type { Schedule } from "../../../lib/portal/schedules/schedule-service.ts";
import { orNotFound } from "../../context.ts";
import { ActionForm } from "../../controls/action-form.tsx";
import { Field } from "../../controls/field.tsx";
import { Notice } from "../../controls/notice.tsx";
import { getI18n } from "../../i18n.ts";
import { listAppearanceControls } from "../../report/appearance-controls.ts";
import { TranslatedFields } from "../../report/form/translated-fields.tsx";
import { HiddenFields } from "../../report/hidden-fields.tsx";
import { saveSchedule } from "./actions.ts";
import { ConditionFields } from "./condition-fields.tsx";
import { Acceptance, Mismatches } from "./decisions.tsx";
import { DeliveryFields } from "./delivery-fields.tsx";
import { TimeFields } from "./time-fields.tsx";
import "./schedule-form.css";

interface Props {
  readonly context: RequestContext;
  readonly report: string;
  readonly title: string;
  readonly query: URLSearchParams;
  readonly schedule?: Schedule;
}

/** The form has controls of its own for the first four, and the others belong to an embed. */
const KEYS_NOT_CARRIED = ["_tz", "_paper", "_orientation", "_reportTheme", "_token", "_theme"];

export async function ScheduleForm({ context, report, title, query, schedule }: Props): Promise<ReactElement> {
  const { translate, translateError } = await getI18n();
  const schedules = getPortal().schedules(context);
  const [choices, form, mismatches] = await Promise.all([
    schedules.choices(report),
    getPortal().form(context, report).fields(query),
    schedule ? schedules.mismatches(schedule, report) : [],
  ]).catch(orNotFound);
  const spec = schedule?.spec;
  const timeZone = schedule?.timeZone ?? query.get("_tz") ?? choices.timeZone;
  const appearanceControls = listAppearanceControls(choices.appearance, translate);
  const hasView = readView(query) !== undefined;
  const carried = copyRunKeys(new URLSearchParams(), query);
  for (const key of KEYS_NOT_CARRIED) carried.delete(key);
  const hidden = new URLSearchParams({ $report: report, $id: schedule?.id ?? "", $carried: String(carried) });
  return (
    <section className="panel schedule">
      {!choices.canMail && (
        <Notice title={translate("Mail is not set up")} tone="warning">
          <p>{translate("No mail can be sent until an administrator sets SMTP_URL.")}</p>
        </Notice>
      )}
      <ActionForm action={saveSchedule} button={translate("Save")}>
        <HiddenFields query={hidden} />
        {schedule?.pauseReason === "handed-over" && <Acceptance translate={translate} spec={schedule.spec} />}
        {mismatches.length > 0 && (
          <Mismatches translate={translate} translateError={translateError} form={form} mismatches={mismatches} />
        )}
        <Field label={translate("Name")} name="$name" defaultValue={spec?.name ?? title} required />
        {hasView && <p className="help">{translate("It delivers your view of the report, with its filters.")}</p>}
        {form.length > 0 && (
          <fieldset>
            <legend>{translate("Parameters")}</legend>
            <TranslatedFields reportRef={{ id: report, route: "reports" }} form={form} />
            {form.some(({ presets }) => presets) && (
              <p className="help">{translate("A preset such as “Last month” moves on with the calendar.")}</p>
            )}
          </fieldset>
        )}
        <TimeFields context={context} schedule={schedule} timeZone={timeZone} />
        <ConditionFields hasView={hasView} spec={spec} choices={choices} mismatches={mismatches} />
        <DeliveryFields context={context} spec={spec} choices={choices} mismatches={mismatches} />
        {appearanceControls.length > 0 && (
          <fieldset>
            <legend>{translate("Appearance")}</legend>
            {appearanceControls.map(({ key, label, options }) => (
              <Field key={key} label={label} name={key} defaultValue={query.get(key) ?? ""} options={options} />
            ))}
          </fieldset>
        )}
      </ActionForm>
    </section>
  );
}
