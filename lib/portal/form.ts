import type { Question } from "../data/parameters.ts";
import type { ParamKind } from "../define/api/param.ts";
import { translate } from "../format/message.ts";
import type { Asked } from "../project/engine.ts";

/** One control of a report's form. It is plain data, so it can be handed to the browser. */
export interface FormField {
  readonly name: string;
  readonly kind: ParamKind;
  readonly label: string;
  readonly description: string | undefined;
  readonly optional: boolean;
  readonly list: boolean;
  /** As understood; or as typed, if there is a problem. */
  readonly values: readonly string[];
  readonly options: readonly { readonly value: string; readonly label: string }[] | undefined;
  readonly problem: string | undefined;
}

function valuesOf({ problem, typed = [], answers }: Question): readonly string[] {
  return problem ? typed : answers.map(({ text }) => text);
}

function openQuestions({ parameters, locked }: Asked): Question[] {
  return parameters.questions.filter(({ parameter }) => !locked.includes(parameter.name));
}

export function formOf(asked: Asked): FormField[] {
  const { report, conventions } = asked;
  const say = (text: string) => translate(text, conventions.locale, report.surroundings.messages);
  return openQuestions(asked).map((question) => {
    const { name, kind, label, description, optional, list } = question.parameter;
    return {
      name,
      kind,
      label: say(label),
      description: description && say(description),
      optional,
      list,
      values: valuesOf(question),
      options: question.options?.map(({ text, label }) => ({ value: text, label: label ?? text })),
      // Nobody is told off for a field that they have not had the chance to fill in.
      problem: question.typed === undefined && question.parameter.defaults.length === 0 ? undefined : question.problem,
    };
  });
}

/** The query that gives the same values to anyone, in any locale and on any day. */
export function queryOf(asked: Asked): URLSearchParams {
  const query = new URLSearchParams();
  for (const question of openQuestions(asked)) {
    const { name, defaults } = question.parameter;
    const values = valuesOf(question);
    for (const value of values) query.append(name, value);
    if (values.length === 0 && (defaults.length > 0 || question.problem)) query.append(name, "");
  }
  return query;
}
