// The controls for how a schedule delivers its report, to whom, and with what words.
import type { ReactElement } from "react";
import { mailAddressOf } from "../../../lib/access/accounts.ts";
import type { JobSpec } from "../../../lib/jobs/job.ts";
import type { RequestContext } from "../../../lib/portal/request-context.ts";
import type { ScheduleChoices } from "../../../lib/portal/schedules/choices.ts";
import { type DeliveryMode, deliveryMode } from "../../../lib/portal/schedules/delivery-mode.ts";
import type { Mismatch } from "../../../lib/portal/schedules/mismatches.ts";
import { Field } from "../../controls/field.tsx";
import { getI18n } from "../../i18n.ts";

interface Props {
  readonly context: RequestContext;
  readonly spec: JobSpec | undefined;
  readonly choices: ScheduleChoices;
  readonly mismatches: readonly Mismatch[];
}

export async function DeliveryFields({ context, spec, choices, mismatches }: Props): Promise<ReactElement> {
  const { translate } = await getI18n();
  const { modes, formats, canMail, canBeBody } = choices;
  const modeLabels: Record<DeliveryMode, string> = {
    mail: translate("One file, by mail"),
    burst: translate("A file for each group, to the group’s own address"),
    zip: translate("A file for each group, in one ZIP by mail"),
    snapshot: translate("Kept as a snapshot"),
  };
  const defaultMode = canMail ? "mail" : "snapshot";
  // A select whose value is gone would fall on its first option, so that one must be blank.
  const blankIfGone = (kind: "mode" | "format") =>
    mismatches.some((mismatch) => mismatch.kind === kind) ? [["", translate("Choose…")] as const] : [];
  return (
    <fieldset>
      <legend>{translate("Delivery")}</legend>
      <div className="side-by-side">
        <Field
          label={translate("Kind")}
          name="$mode"
          defaultValue={spec ? deliveryMode(spec) : defaultMode}
          options={[...blankIfGone("mode"), ...modes.map((each) => [each, modeLabels[each]] as const)]}
        />
        <Field
          label={translate("Format")}
          name="$format"
          defaultValue={spec?.options.format}
          options={[...blankIfGone("format"), ...formats.map(({ format, label }) => [format, label] as const)]}
        />
      </div>
      {canBeBody && (
        <Field
          label={translate("Where the report goes")}
          name="$body"
          defaultValue={spec?.body ?? ""}
          options={[
            ["", translate("In an attached file")],
            ["alone", translate("In the mail itself")],
            ["withFile", translate("In the mail itself, and in an attached file")],
          ]}
          hint={translate("A report of more than about 150 rows is too long for the mail itself, and is attached.")}
        />
      )}
      <Field
        label={translate("Recipients")}
        name="$recipients"
        lines={2}
        defaultValue={(spec?.recipients ?? [context.account && mailAddressOf(context.account)]).join("\n")}
        hint={translate("One on each line")}
      />
      <Field
        label={translate("Subject line")}
        name="$subject"
        defaultValue={spec?.subject}
        hint={translate("If you leave it empty, the schedule’s name is used.")}
      />
      <Field label={translate("Message")} name="$message" lines={3} defaultValue={spec?.message} />
    </fieldset>
  );
}
