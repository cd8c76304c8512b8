// The top of a schedule's form: what its owner must decide before it can be saved.
import type { ReactElement } from "react";
import type { Message } from "../../../lib/errors/message.ts";
import type { Translate } from "../../../lib/i18n/translate.ts";
import type { JobSpec } from "../../../lib/jobs/job.ts";
import type { FormField } from "../../../lib/portal/forms/form.ts";
import { DROP, type Mismatch, needsDecision } from "../../../lib/portal/schedules/mismatches.ts";
import { describeFigure } from "../../../lib/portal/schedules/threshold-words.ts";
import { Field } from "../../controls/field.tsx";
import { Notice } from "../../controls/notice.tsx";

interface Props {
  readonly translate: Translate;
  translateError(message: Message): string;
  readonly form: readonly FormField<Message>[];
}

function MismatchItem({ translate, translateError, form, mismatch }: Props & { mismatch: Mismatch }): ReactElement {
  if (mismatch.kind === "mode")
    return <p>{translate("This report cannot be delivered as before. Choose a kind below.")}</p>;
  if (mismatch.kind === "format")
    return (
      <p>
        {translate("The format “{format}” is no longer offered. Choose another below.", { format: mismatch.format })}
      </p>
    );
  if (mismatch.kind === "figure") {
    const figure = describeFigure(mismatch.figure, translate);
    return <p>{translate("The figure “{figure}” is gone, or masked for you. Choose another below.", { figure })}</p>;
  }
  const name = `$decision.${mismatch.name}`;
  const values = mismatch.values.join(", ") || "–";
  if (mismatch.kind === "parameter") {
    const moves = form.map(
      (field) => [field.name, translate("Use this value for “{name}”", { name: field.label })] as const,
    );
    return (
      <Field
        label={translate("The report has no parameter “{name}”. It was: {values}", { name: mismatch.name, values })}
        name={name}
        options={[["", translate("Choose…")], ...moves, [DROP, translate("Go on without it")]]}
        hint={translate("Without it, the recipients may get more rows than before.")}
      />
    );
  }
  const label = form.find((field) => field.name === mismatch.name)?.label ?? mismatch.name;
  if (!needsDecision(mismatch)) return <p>{translate("“{name}” needs a value. Give one below.", { name: label })}</p>;
  return (
    <div>
      <p>
        {translate("“{name}” was: {values}", { name: label, values })} · {translateError(mismatch.problem)}
      </p>
      <Field
        label={translate("Use what I have set below for “{name}”", { name: label })}
        name={name}
        type="checkbox"
        required
      />
    </div>
  );
}

export function Mismatches({ mismatches, ...props }: Props & { mismatches: readonly Mismatch[] }): ReactElement {
  return (
    <Notice title={props.translate("It no longer fits its report")} tone="warning">
      <div className="decisions">
        {mismatches.map((mismatch) => (
          <MismatchItem key={JSON.stringify(mismatch)} {...props} mismatch={mismatch} />
        ))}
      </div>
    </Notice>
  );
}

export function Acceptance({ translate, spec }: { translate: Translate; spec: JobSpec }): ReactElement {
  return (
    <Notice title={translate("This schedule was handed to you")} tone="warning">
      <div className="decisions">
        <p>
          {translate("Once you save it, it runs with your rights. Its recipients then get the rows that you can see.")}
        </p>
        {spec.recipients && (
          <p dir="auto">{translate("It goes to: {recipients}", { recipients: spec.recipients.join(", ") })}</p>
        )}
        <Field
          label={translate("I have checked its parameters and recipients")}
          name="$accepted"
          type="checkbox"
          required
        />
      </div>
    </Notice>
  );
}
