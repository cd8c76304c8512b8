// The control for a range of days: a preset such as "Last month", or a first and a last day.
import { type ReactElement, useEffect, useRef } from "react";
import type { Preset } from "../../../lib/portal/forms/form.ts";
import { isDay } from "../../../lib/value/day.ts";
import { useTranslate } from "../../i18n-provider.tsx";
import type { ControlProps } from "./control-props.ts";
import { DateInput } from "./date-input.tsx";

/** A date control would drop text that is no date, and the reader could not see what was wrong. */
export function dateType(value: string): "date" | "text" {
  return value === "" || isDay(value) ? "date" : "text";
}

export function DateRange({
  field: { name, label, values, presets = {}, preset },
  inputProps,
}: ControlProps): ReactElement {
  const translate = useTranslate();
  const select = useRef<HTMLSelectElement>(null);
  const first = useRef<HTMLInputElement>(null);
  const last = useRef<HTMLInputElement>(null);
  const [from = "", to = ""] = values[0]?.value.split("..") ?? [];
  const names: Record<Preset, string> = {
    today: translate("Today"),
    yesterday: translate("Yesterday"),
    "last-7-days": translate("Last 7 days"),
    "last-30-days": translate("Last 30 days"),
    "this-week": translate("This week"),
    "last-week": translate("Last week"),
    "this-month": translate("This month"),
    "last-month": translate("Last month"),
    "this-quarter": translate("This quarter"),
    "last-quarter": translate("Last quarter"),
    "this-year": translate("This year"),
    "year-to-date": translate("Year to date"),
    "last-year": translate("Last year"),
    "this-fiscal-quarter": translate("This fiscal quarter"),
    "last-fiscal-quarter": translate("Last fiscal quarter"),
    "this-fiscal-year": translate("This fiscal year"),
    "fiscal-year-to-date": translate("Fiscal year to date"),
    "last-fiscal-year": translate("Last fiscal year"),
  };
  const shown = preset ?? Object.entries(presets).find(([, days]) => days.join() === [from, to].join())?.[0] ?? "";
  // A preset wins over the days. So it is shown only once a script is there to clear it when a day is changed.
  useEffect(() => {
    if (select.current?.value === "" && first.current?.value === from && last.current?.value === to)
      select.current.value = shown;
  }, [shown, from, to]);
  const day = (ref: typeof first, part: string, value: string) => ({
    ...inputProps,
    ref,
    name: `${name}.${part}`,
    type: dateType(value),
    defaultValue: value,
    onInput() {
      if (select.current) select.current.value = "";
    },
  });
  return (
    <div className="range">
      <select
        ref={select}
        name={`${name}.preset`}
        aria-label={translate("{label}, preset", { label })}
        onChange={({ target }) => {
          const days = presets[target.value as Preset];
          if (!days || !first.current || !last.current) return;
          first.current.value = days[0] ?? "";
          last.current.value = days[1] ?? "";
        }}
      >
        <option value="">{translate("Custom")}</option>
        {Object.keys(presets).map((value) => (
          <option key={value} value={value}>
            {names[value as Preset]}
          </option>
        ))}
      </select>
      <DateInput {...day(first, "from", from)} aria-label={translate("{label}, first day", { label })} />
      <span aria-hidden>–</span>
      <DateInput {...day(last, "to", to)} id={undefined} aria-label={translate("{label}, last day", { label })} />
    </div>
  );
}
