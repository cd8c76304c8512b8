// The controls that let a schedule skip a run: one without rows, or one whose figure does not pass a threshold.
import type { ReactElement } from "react";
import { disambiguateNumber } from "../../../lib/define/params/parse-number.ts";
import { COMPARISONS, figureKey, type JobSpec } from "../../../lib/jobs/stored.ts";
import type { ScheduleChoices } from "../../../lib/portal/schedules/choices.ts";
import type { Mismatch } from "../../../lib/portal/schedules/mismatches.ts";
import { describeComparison, describeFigure } from "../../../lib/portal/schedules/threshold-words.ts";
import { Field } from "../../controls/field.tsx";
import { getI18n } from "../../i18n.ts";
import { ALWAYS } from "./choice-values.ts";

interface Props {
  readonly spec: JobSpec | undefined;
  readonly hasView: boolean;
  readonly choices: ScheduleChoices;
  readonly mismatches: readonly Mismatch[];
}

export async function ConditionFields({ spec, hasView, choices, mismatches }: Props): Promise<ReactElement> {
  const { translate } = await getI18n();
  const threshold = spec?.threshold;
  // A select whose value is gone would fall on its first option, and drop the threshold unseen.
  const blank = mismatches.some(({ kind }) => kind === "figure") ? [["", translate("Choose…")] as const] : [];
  const figures = choices.figures.map((figure) => [figureKey(figure), describeFigure(figure, translate)] as const);
  return (
    <fieldset>
      <legend>{translate("Condition")}</legend>
      <div className="side-by-side">
        <Field
          label={translate("Only if")}
          name="$figure"
          defaultValue={threshold ? figureKey(threshold.figure) : ALWAYS}
          options={[...blank, [ALWAYS, translate("No condition")], ...figures]}
        />
        <Field
          label={translate("Comparison")}
          name="$comparison"
          defaultValue={threshold?.comparison}
          options={COMPARISONS.map((comparison) => [comparison, describeComparison(comparison, translate)])}
        />
        <Field
          label={translate("Threshold")}
          name="$threshold"
          dir="ltr"
          autoComplete="off"
          defaultValue={threshold && disambiguateNumber(threshold.value)}
        />
      </div>
      <p className="help of-threshold">{translate("The exact figure counts, before it is rounded for display.")}</p>
      {hasView && (
        <p className="help of-threshold">
          {translate("The figure is that of the whole report, before the view’s filters.")}
        </p>
      )}
      <p className="help of-threshold of-burst">
        {translate("Each group is judged by its own figure. Only those that pass get a mail.")}
      </p>
      <Field
        label={translate("Skip it if there are no rows")}
        name="$skipEmpty"
        type="checkbox"
        defaultChecked={spec?.skipEmpty}
      />
    </fieldset>
  );
}
