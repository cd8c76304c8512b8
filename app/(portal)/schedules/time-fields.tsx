// The controls for when a schedule runs. All are in the page, and CSS shows those that apply, so they need no script.
import type { ReactElement } from "react";
import type { Translate } from "../../../lib/i18n/translate.ts";
import { toFailure } from "../../../lib/portal/http/problem.ts";
import { getPortal } from "../../../lib/portal/instance.ts";
import type { RequestContext } from "../../../lib/portal/request-context.ts";
import {
  DEFAULT_RECURRENCE,
  fromCron,
  HOUR_INTERVALS,
  LAST_DAY,
  MINUTE_INTERVALS,
  MONTH_DAYS,
  MONTHS,
  type Repeat,
} from "../../../lib/portal/schedules/recurrence.ts";
import {
  describeHours,
  describeMinutes,
  monthName,
  WEEK,
  weekdayName,
} from "../../../lib/portal/schedules/recurrence-words.ts";
import type { TimesForm } from "../../../lib/portal/schedules/schedule-form.ts";
import type { Schedule } from "../../../lib/portal/schedules/schedule-service.ts";
import { Field } from "../../controls/field.tsx";
import { getI18n } from "../../i18n.ts";
import { timeZoneOptions } from "../../time-zones.ts";
import { TYPED } from "./choice-values.ts";
import { formatRun } from "./format-run.ts";
import { type Preview, TimesPreview } from "./times-preview.tsx";

interface Props {
  readonly context: RequestContext;
  readonly schedule: Schedule | undefined;
  readonly timeZone: string;
}

function repeatOptions(translate: Translate): [Repeat | typeof TYPED, string][] {
  return [
    ["day", translate("Every day")],
    ["weekday", translate("Every weekday")],
    ["week", translate("Every week")],
    ["month", translate("Every month")],
    ["quarter", translate("Every quarter")],
    ["year", translate("Every year")],
    ["hours", translate("Every few hours")],
    ["minutes", translate("Every few minutes")],
    [TYPED, translate("As typed, or cron")],
  ];
}

/** The zone may come from the address, and be one that does not exist. */
async function loadPreview(context: RequestContext, form: TimesForm): Promise<Preview> {
  const { translations, translateError } = await getI18n();
  try {
    const runs = getPortal().schedules(context).preview(form);
    return { times: runs.map((run) => formatRun(run, form.timeZone, translations.locale)) };
  } catch (error) {
    return { problem: translateError(toFailure(error).translatable.summary) };
  }
}

export async function TimeFields({ context, schedule, timeZone }: Props): Promise<ReactElement> {
  const { translate, formatNumber, translations } = await getI18n();
  const { locale } = translations;
  const recurrence = schedule ? fromCron(schedule.cron) : DEFAULT_RECURRENCE;
  const when = schedule?.when ?? "every Monday at 7:00";
  const shown = recurrence ?? DEFAULT_RECURRENCE;
  const dayName = (day: string) => (day === LAST_DAY ? translate("The last day") : formatNumber(Number(day)));
  return (
    <TimesPreview initial={await loadPreview(context, { recurrence, when, timeZone })}>
      <legend>{translate("Time")}</legend>
      <div className="side-by-side">
        <Field
          label={translate("Repeat")}
          name="$repeat"
          defaultValue={recurrence?.repeat ?? TYPED}
          options={repeatOptions(translate)}
        />
        <Field
          label={translate("Minutes between runs")}
          name="$minutes"
          defaultValue={shown.minutes}
          options={MINUTE_INTERVALS.map((count) => [count, describeMinutes(count, translate)])}
        />
        <Field
          label={translate("Hours between runs")}
          name="$hours"
          defaultValue={shown.hours}
          options={HOUR_INTERVALS.map((count) => [count, describeHours(count, translate)])}
        />
        <Field
          label={translate("Minutes past the hour")}
          name="$minute"
          inputMode="numeric"
          defaultValue={shown.minute}
        />
        <Field
          label={translate("Month")}
          name="$month"
          defaultValue={shown.month}
          options={MONTHS.map((month) => [month, monthName(month, locale)])}
        />
        <Field
          label={translate("Day")}
          name="$day"
          defaultValue={shown.day}
          options={MONTH_DAYS.map((day) => [day, dayName(day)])}
        />
        <Field label={translate("Time of day")} name="$time" type="time" defaultValue={shown.time} />
        <Field
          label={translate("Time zone")}
          name="$timeZone"
          defaultValue={timeZone}
          options={timeZoneOptions(timeZone)}
        />
      </div>
      <fieldset className="weekdays">
        <legend>{translate("Days of the week")}</legend>
        {WEEK.map((weekday) => (
          <label key={weekday}>
            <input type="checkbox" name="$weekdays" value={weekday} defaultChecked={shown.weekdays.includes(weekday)} />
            {weekdayName(weekday, locale)}
          </label>
        ))}
      </fieldset>
      <Field
        label={translate("When")}
        name="$when"
        dir="ltr"
        autoComplete="off"
        defaultValue={when}
        hint={translate("In English, such as “every weekday at 7:30”, or as five fields of cron.")}
      />
    </TimesPreview>
  );
}
