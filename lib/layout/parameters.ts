// Describes the parameters that a report was run with, for its title, its page in the portal and its mails.

import { emptyPosition } from "../compute/replay.ts";
import type { Run } from "../compute/run.ts";
import { append } from "../format/direction.ts";
import { getFormatter, NO_FORMAT } from "../format/formatter.ts";
import { BUILT_IN_FORMATS } from "../format/spec.ts";
import { Evaluator } from "./evaluator.ts";
import { formatParameter } from "./parameter-values.ts";

/** Each parameter that has a value, as `Label: value`. */
export function describeParameters(run: Run): string[] {
  const { design, parameters } = run;
  const evaluator = new Evaluator(run, emptyPosition(run));
  return parameters.resolved
    .filter(({ parsedValues }) => parsedValues.length > 0)
    .map((resolved) => {
      const { label, kind } = resolved.parameter;
      const formatter = getFormatter(kind === "integer" ? BUILT_IN_FORMATS.plain : NO_FORMAT, design.conventions);
      return append(`${design.translate(label)}: `, formatParameter(resolved, formatter, evaluator));
    });
}
