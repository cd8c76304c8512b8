import { type InputHTMLAttributes, type ReactElement, useId } from "react";

interface Props extends InputHTMLAttributes<HTMLInputElement> {
  readonly label: string;
  readonly hint?: string;
  /** Makes it a text area. */
  readonly lines?: number;
}

export function Field({ label, hint, lines, ...input }: Props): ReactElement {
  const id = useId();
  const described = { id, "aria-describedby": hint && `${id}-hint` };
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {lines ? (
        <textarea {...described} name={input.name} defaultValue={input.defaultValue} rows={lines} />
      ) : (
        <input {...described} {...input} />
      )}
      {hint && <p id={`${id}-hint`}>{hint}</p>}
    </div>
  );
}
