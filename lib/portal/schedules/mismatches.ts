// Compares a stored schedule with its report as that is now. Nothing of a schedule is dropped until its owner has decided.

import type { ResolvedParameters } from "../../data/parameters.ts";
import type { Report } from "../../define/report.ts";
import { invalidOptionError } from "../../errors/greenbar-error.ts";
import { quote } from "../../errors/hints.ts";
import { type Message, msg } from "../../errors/message.ts";
import type { JobSpec } from "../../jobs/job.ts";
import { type FigureName, figureKey } from "../../jobs/stored.ts";
import type { ScheduleChoices } from "./choices.ts";
import { deliveryMode } from "./delivery-mode.ts";

/** Something stored in a schedule that its report no longer has or accepts. */
export type Mismatch =
  | { readonly kind: "parameter"; readonly name: string; readonly values: readonly string[] }
  | { readonly kind: "value"; readonly name: string; readonly values: readonly string[]; readonly problem: Message }
  | { readonly kind: "mode" }
  | { readonly kind: "format"; readonly format: string }
  | { readonly kind: "figure"; readonly figure: FigureName };

/**
 * The owner's answers, by the name of the stored parameter. For one that is gone, the answer is `DROP` or the name of
 * the parameter that takes its values. For a value that no longer fits, any answer accepts what the form now holds.
 */
export type Decisions = ReadonlyMap<string, string>;

/** No parameter can have this name. */
export const DROP = "$drop";

/** Those that show in the report's definition alone, without a query. */
export function findDefinitionMismatches(
  spec: JobSpec,
  report: Report,
  { modes, formats, figures }: ScheduleChoices,
): Mismatch[] {
  const { params, format } = spec.options;
  const mismatches: Mismatch[] = Object.entries(params)
    .filter(([name]) => !report.parameters.some((parameter) => parameter.name === name))
    .map(([name, values]) => ({ kind: "parameter", name, values }));
  if (!modes.includes(deliveryMode(spec))) mismatches.push({ kind: "mode" });
  if (spec.kind !== "snapshot" && !formats.some((each) => each.format === format))
    mismatches.push({ kind: "format", format });
  const figure = spec.threshold?.figure;
  if (figure && !figures.some((each) => figureKey(each) === figureKey(figure)))
    mismatches.push({ kind: "figure", figure });
  return mismatches;
}

/** The stored values that the report refuses today, and the new parameters that need a value. */
export function findValueMismatches({ resolved }: ResolvedParameters): Mismatch[] {
  return resolved.flatMap(({ parameter, typed = [], problem }) =>
    problem ? { kind: "value" as const, name: parameter.name, values: typed, problem } : [],
  );
}

/** A parameter that had no value has nothing to lose. If it needs one now, saving asks for it anyway. */
export function needsDecision(mismatch: Mismatch): mismatch is Extract<Mismatch, { name: string }> {
  if (mismatch.kind === "value") return mismatch.values.length > 0;
  return mismatch.kind === "parameter";
}

/** The form's query, with the values that move to another parameter. Throws if a decision is missing. */
export function applyDecisions(
  query: URLSearchParams,
  mismatches: readonly Mismatch[],
  decisions: Decisions,
): URLSearchParams {
  const decided = new URLSearchParams(query);
  const targets = new Set<string>();
  for (const { kind, name, values } of mismatches.filter(needsDecision)) {
    const decision = decisions.get(name);
    if (!decision)
      throw invalidOptionError(
        msg(
          "schedule.parameter-undecided",
          "The parameter {name} no longer fits the report. Decide at the top of the form what becomes of it.",
          { name: quote(name) },
        ),
      );
    if (kind === "value" || decision === DROP) continue;
    if (targets.has(decision))
      throw invalidOptionError(
        msg("schedule.parameter-conflict", "Only one of the old parameters can become {name}.", {
          name: quote(decision),
        }),
      );
    targets.add(decision);
    decided.delete(decision);
    for (const value of values) decided.append(decision, value);
  }
  return decided;
}
