import { type InputHTMLAttributes, type ReactElement, useId } from "react";

interface Props extends InputHTMLAttributes<HTMLInputElement> {
  readonly label: string;
  readonly hint?: string;
  /** Makes it a text area. */
  readonly lines?: number;
  /** Makes it a select. */
  readonly options?: readonly (readonly [value: string, label: string])[];
}

export function Field({ label, hint, lines, options, ...input }: Props): ReactElement {
  const id = useId();
  const common = { id, "aria-describedby": hint && `${id}-hint`, name: input.name, defaultValue: input.defaultValue };
  const box = input.type === "checkbox";
  return (
    <div className={box ? "field box" : "field"}>
      <label htmlFor={id}>{label}</label>
      {options ? (
        <select {...common}>
          {options.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      ) : lines ? (
        <textarea {...common} rows={lines} />
      ) : (
        <input {...common} {...input} />
      )}
      {hint && <p id={`${id}-hint`}>{hint}</p>}
    </div>
  );
}
