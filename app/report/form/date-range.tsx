import { type ReactElement, useEffect, useRef } from "react";
import type { Preset } from "../../../lib/portal/form.ts";
import { isDay } from "../../../lib/value/day.ts";
import { useSay } from "../../speech.tsx";
import type { ControlProps } from "./control.tsx";

/** A date control would drop text that is no date, and the reader could not see what was wrong. */
export function dateType(value: string): "date" | "text" {
  return value === "" || isDay(value) ? "date" : "text";
}

export function DateRange({ field: { name, label, values, presets = {}, preset }, tie }: ControlProps): ReactElement {
  const say = useSay();
  const [select, first, last] = [
    useRef<HTMLSelectElement>(null),
    useRef<HTMLInputElement>(null),
    useRef<HTMLInputElement>(null),
  ];
  const [from = "", to = ""] = values[0]?.value.split("..") ?? [];
  const names: Record<Preset, string> = {
    today: say("Today"),
    yesterday: say("Yesterday"),
    "last-7-days": say("Last 7 days"),
    "last-30-days": say("Last 30 days"),
    "this-week": say("This week"),
    "last-week": say("Last week"),
    "this-month": say("This month"),
    "last-month": say("Last month"),
    "this-quarter": say("This quarter"),
    "last-quarter": say("Last quarter"),
    "this-year": say("This year"),
    "year-to-date": say("Year to date"),
    "last-year": say("Last year"),
  };
  const shown = preset ?? Object.entries(presets).find(([, days]) => days.join() === [from, to].join())?.[0] ?? "";
  // A preset wins over the days. So it is shown only once a script is there to clear it when a day is changed.
  useEffect(() => {
    if (select.current?.value === "" && first.current?.value === from && last.current?.value === to)
      select.current.value = shown;
  }, [select, first, last, shown, from, to]);
  const day = (ref: typeof first, part: string, value: string) => ({
    ...tie,
    ref,
    name: `${name}.${part}`,
    type: dateType(value),
    defaultValue: value,
    onChange() {
      if (select.current) select.current.value = "";
    },
  });
  return (
    <div className="range">
      <select
        ref={select}
        name={`${name}.preset`}
        aria-label={say("{label}, preset", { label })}
        onChange={({ target }) => {
          const days = presets[target.value as Preset];
          if (days && first.current && last.current) [first.current.value = "", last.current.value = ""] = days;
        }}
      >
        <option value="">{say("Custom")}</option>
        {Object.entries(names).map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
      <input {...day(first, "from", from)} aria-label={say("{label}, first day", { label })} />
      <span aria-hidden>–</span>
      <input {...day(last, "to", to)} id={undefined} aria-label={say("{label}, last day", { label })} />
    </div>
  );
}
