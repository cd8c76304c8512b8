import type { ReactElement } from "react";
import { KEPT_KEYS } from "../../lib/portal/bridge.ts";
import type { FormField } from "../../lib/portal/form.ts";
import { runReport } from "./actions.ts";
import { RunButton } from "./run-button.tsx";

const YES_AND_NO = [
  { value: "true", label: "Yes" },
  { value: "false", label: "No" },
];

/** A date control would drop text that is no date, and the reader could not see what was wrong. */
function dateType(value: string, problem: string | undefined): "date" | "text" {
  return value === "" || (/^\d{4}-\d\d-\d\d$/.test(value) && (!problem || new Date(value).toJSON()?.startsWith(value)))
    ? "date"
    : "text";
}

function Control({ field }: { field: FormField }): ReactElement {
  const { name, kind, label, list, optional, values, problem } = field;
  const options = kind === "boolean" ? YES_AND_NO : field.options;
  const [value = ""] = values;
  const common = {
    id: `field-${name}`,
    "aria-invalid": problem ? true : undefined,
    "aria-describedby": `hint-${name}`,
  };
  if (options) {
    const strays = values
      .filter((each) => each && !options.some((option) => option.value === each))
      .map((each) => ({ value: each, label: each }));
    return (
      <>
        {list && <input type="hidden" name={name} value="" />}
        <select {...common} name={name} multiple={list} defaultValue={list ? values : value}>
          {!list && (optional || !value) && <option value="">{optional ? "Any" : "Choose…"}</option>}
          {[...strays, ...options].map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ))}
        </select>
      </>
    );
  }
  if (list)
    return (
      <textarea
        {...common}
        name={`${name}.lines`}
        rows={3}
        placeholder="One on each line"
        defaultValue={values.join("\n")}
      />
    );
  if (kind === "dateRange") {
    const [from = "", to = ""] = value.split("..");
    return (
      <div className="range">
        <input
          {...common}
          name={`${name}.from`}
          type={dateType(from, problem)}
          defaultValue={from}
          aria-label={`${label}, first day`}
        />
        <span aria-hidden>–</span>
        <input
          {...common}
          id={undefined}
          name={`${name}.to`}
          type={dateType(to, problem)}
          defaultValue={to}
          aria-label={`${label}, last day`}
        />
      </div>
    );
  }
  const placeholder = kind === "dateTime" ? "YYYY-MM-DD HH:MM" : undefined;
  return (
    <input
      {...common}
      name={name}
      type={kind === "date" ? dateType(value, problem) : "text"}
      placeholder={placeholder}
      defaultValue={value}
    />
  );
}

export function ParameterForm({
  id,
  route,
  fields,
  query,
}: {
  id: string;
  route: "reports" | "embed";
  fields: readonly FormField[];
  query: URLSearchParams;
}): ReactElement {
  return (
    <form className="parameters" action={runReport.bind(null, id, route === "embed")}>
      {fields.map((field) => (
        <div key={field.name} className="field">
          <label htmlFor={`field-${field.name}`}>{field.label}</label>
          <Control field={field} />
          <p id={`hint-${field.name}`} className={field.problem ? "problem" : "hint"}>
            {field.problem ?? field.description}
          </p>
        </div>
      ))}
      {KEPT_KEYS.map(
        (key) => query.has(key) && <input key={key} type="hidden" name={key} value={query.get(key) ?? ""} />,
      )}
      <RunButton />
    </form>
  );
}
