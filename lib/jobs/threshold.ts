// Compares a figure of a run with a schedule's threshold, exactly. Where it cannot tell, it throws.
import type { Run } from "../compute/run.ts";
import { NO_ROW } from "../compute/run-row.ts";
import { Variables } from "../compute/variables.ts";
import type { Design, Measure, VariableRule } from "../define/design/model.ts";
import { invalidOptionError, isGreenbarError, messageOf } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import { type Datum, integerDatum, isScalar, toDatum } from "../value/datum.ts";
import { isNumericKind } from "../value/kind.ts";
import { compareScaled, isFiniteText, parseScaled, printScaled } from "../value/scaled.ts";
import { type Figure, listFigures } from "./figures.ts";
import { type Comparison, figureKey, type Threshold } from "./stored.ts";

/** The rows that a figure is taken over: those of a whole run, or of one of its groups. */
interface FigureScope {
  readonly count: number;
  readonly totals: readonly Datum[];
}

interface Verdict {
  readonly passed: boolean;
  /** Null if the figure has no value, as the average of no rows has none. */
  readonly value: string | null;
}

/** `sign` is negative if the figure is below the threshold, 0 if they are equal, and positive if it is above. */
const TESTS: Readonly<Record<Comparison, (sign: number) => boolean>> = {
  above: (sign) => sign > 0,
  atLeast: (sign) => sign >= 0,
  below: (sign) => sign < 0,
  atMost: (sign) => sign <= 0,
  equal: (sign) => sign === 0,
  notEqual: (sign) => sign !== 0,
};

function nameOf({ kind, name }: Figure | Threshold["figure"]): { figure: string } {
  return { figure: quote(kind === "variable" ? name : `${kind}(${name})`) };
}

/** Whether the report shows this total for each currency apart, and these rows have more than one. */
function mixesCurrencies({ place, method }: Measure, { measures }: Design, totals: readonly Datum[]): boolean {
  if (method.startsWith("count")) return false;
  return measures.some((other, index) => {
    const byCurrency = other.perCurrency && other.place === place && other.method === method ? totals[index] : null;
    return byCurrency?.kind === "record" && byCurrency.entries.length > 1;
  });
}

function readTotal(design: Design, { totals }: FigureScope, index: number, figure: Figure): Datum {
  const measure = design.measures[index] as Measure;
  // A variable would get 0 for a masked sum, and so come out as a wrong figure.
  if (measure.masked)
    throw invalidOptionError(
      msg("threshold.masked", "The threshold's figure {figure} is masked for the schedule's owner.", nameOf(figure)),
    );
  if (mixesCurrencies(measure, design, totals))
    throw invalidOptionError(
      msg("threshold.currencies", "The threshold's figure {figure} would mix several currencies.", nameOf(figure)),
    );
  return totals[index] ?? null;
}

function readVariable(run: Run, figure: Figure, readMeasure: (index: number) => Datum): Datum {
  const rule = run.design.variables[figure.index] as VariableRule;
  if ("measure" in rule) return readMeasure(rule.measure);
  try {
    // Read as a callback would, since `Variables.datum` gives null for one that needs a row.
    return toDatum(Reflect.get(new Variables(run, undefined, readMeasure).vars(), rule.name));
  } catch (error) {
    if (isGreenbarError(error)) throw error;
    if (error === NO_ROW)
      throw invalidOptionError(
        msg("threshold.of-one-row", "The threshold's figure {figure} belongs to a single row.", nameOf(figure)),
      );
    throw invalidOptionError(
      msg("threshold.failed", "The threshold's figure {figure} cannot be worked out: {reason}", {
        ...nameOf(figure),
        reason: messageOf(error),
      }),
    );
  }
}

function readFigure(run: Run, figure: Figure, scope: FigureScope): Datum {
  if (figure.kind === "rows") return integerDatum(scope.count);
  const readMeasure = (index: number) => readTotal(run.design, scope, index, figure);
  return figure.kind === "variable" ? readVariable(run, figure, readMeasure) : readMeasure(figure.index);
}

/** Returns the function that judges some of the run's rows. Throws if the report no longer has the figure. */
export function createThresholdCheck(run: Run, threshold: Threshold): (scope: FigureScope) => Verdict {
  const figure = listFigures(run.design).find((each) => figureKey(each) === figureKey(threshold.figure));
  if (!figure)
    throw invalidOptionError(
      msg(
        "threshold.figure-gone",
        "The report no longer has the figure {figure}. Choose another for the schedule's threshold.",
        nameOf(threshold.figure),
      ),
    );
  const limit = parseScaled(threshold.value);
  return (scope) => {
    const datum = readFigure(run, figure, scope);
    if (datum === null) return { passed: false, value: null };
    if (!isScalar(datum) || !isNumericKind(datum.kind) || !isFiniteText(datum.text))
      throw invalidOptionError(
        msg("threshold.not-a-number", "The threshold's figure {figure} is not a number.", nameOf(figure)),
      );
    const value = parseScaled(datum.text);
    return { passed: TESTS[threshold.comparison](compareScaled(value, limit)), value: printScaled(value) };
  };
}
