"use client";

// The form in which a reader chooses a summary. With a script it applies each choice at once.
import { useRouter } from "next/navigation";
import { type ReactElement, useOptimistic, useTransition } from "react";
import { CHART_KINDS, readView, type ViewOptions, withView } from "../../../lib/paths/view-keys.ts";
import type { SummaryChoices } from "../../../lib/portal/views/summary.ts";
import { useTranslate } from "../../i18n-provider.tsx";
import { withCurrentToken } from "../embed-token.ts";
import { HiddenFields } from "../hidden-fields.tsx";
import { listDimensionOptions, listFigureOptions, type Option } from "./options.ts";
import "../data/views.css";

interface ListProps {
  readonly legend: string;
  readonly name: string;
  readonly values: readonly string[] | undefined;
  readonly options: readonly Option[];
  readonly most: number;
  onChange(form: HTMLFormElement): void;
}

/** A select for each value, and a blank one with which to add another. */
function SelectList({ legend, name, values = [], options, most, onChange }: ListProps): ReactElement {
  const translate = useTranslate();
  const slots = [...values, ""].slice(0, most);
  return (
    <fieldset>
      <legend>{legend}</legend>
      {slots.map((value, index) => (
        <select
          key={index}
          name={name}
          value={value}
          data-blank={value ? undefined : ""}
          aria-label={most > 1 ? `${legend} ${index + 1}` : legend}
          onChange={({ currentTarget }) => onChange(currentTarget.form as HTMLFormElement)}
        >
          <option value="">{value ? translate("(remove)") : translate("Add…")}</option>
          {options.map(([id, label]) => (
            <option key={id} value={id}>
              {label}
            </option>
          ))}
        </select>
      ))}
    </fieldset>
  );
}

interface Props {
  readonly choices: SummaryChoices;
  readonly chosen: ViewOptions;
  /** Gives the run's summary tab. */
  readonly query: string;
}

export function SummaryForm({ choices, chosen, query }: Props): ReactElement {
  const translate = useTranslate();
  const router = useRouter();
  const [busy, startTransition] = useTransition();
  const [view, setOptimisticView] = useOptimistic(chosen);
  const apply = (form: HTMLFormElement) => {
    const next = readView(new URLSearchParams([...new FormData(form)] as string[][])) ?? {};
    startTransition(() => {
      setOptimisticView(next);
      router.push(`?${withCurrentToken(withView(query, next))}`, { scroll: false });
    });
  };
  const { most } = choices;
  const dimensions = listDimensionOptions(choices, translate);
  const chartNames = { bar: translate("Bars"), line: translate("Lines"), pie: translate("Pie") };
  const lists = [
    { legend: translate("Rows"), name: "_rows", values: view.rows, options: dimensions, most: most.rows },
    { legend: translate("Columns"), name: "_columns", values: view.columns, options: dimensions, most: most.columns },
    {
      legend: translate("Figures"),
      name: "_figures",
      values: view.figures,
      options: listFigureOptions(choices, translate),
      most: most.figures,
    },
    {
      legend: translate("Chart"),
      name: "_chart",
      values: view.chart && [view.chart],
      options: CHART_KINDS.map((kind): Option => [kind, chartNames[kind]]),
      most: 1,
    },
  ];
  return (
    <form
      className="summary-form"
      aria-label={translate("Summarise")}
      aria-busy={busy}
      onSubmit={(event) => {
        event.preventDefault();
        apply(event.currentTarget);
      }}
    >
      <HiddenFields query={withView(query, { filters: view.filters, only: view.only })} />
      {lists.map((list) => (
        <SelectList key={list.name} {...list} onChange={apply} />
      ))}
      <button type="submit" className="button">
        {translate("Show the summary")}
      </button>
    </form>
  );
}
