// The figures of a report that a schedule can compare with a threshold: its row count, its totals and its variables.
import { applicableMasks, isHidden } from "../data/masks.ts";
import type { User } from "../define/api/user.ts";
import { getDesign, guessSelection, knownFields } from "../define/check.ts";
import type { Design, Measure } from "../define/design/model.ts";
import { humanize } from "../define/humanize.ts";
import type { Report } from "../define/report.ts";
import type { Conventions } from "../format/locale.ts";
import { isNumericKind } from "../value/kind.ts";
import { type FigureName, TOTAL_METHODS, type TotalMethod } from "./stored.ts";

export interface Figure extends FigureName {
  /** Its place among the design's measures or variables. */
  readonly index: number;
}

const ROWS: Figure = { kind: "rows", name: "", label: "", index: 0 };

const mayBeNumber = (measure: Measure | undefined) => measure?.kind === undefined || isNumericKind(measure.kind);

/** A total over a callback or over some rows only has no name to be stored under. It can be made a variable. */
function listTotals({ measures, fields, report, translate }: Design): Figure[] {
  return measures.flatMap((measure, index) => {
    const { method, input, where, reset, population } = measure;
    const name = typeof input === "number" ? fields[input]?.name : undefined;
    const isPlain = !where && reset === undefined && !population && TOTAL_METHODS.includes(method as TotalMethod);
    if (name === undefined || !isPlain || !mayBeNumber(measure)) return [];
    const label = translate(report.table?.columns?.[name]?.header || humanize(name));
    return { kind: method as TotalMethod, name, label, index };
  });
}

function listVariables({ variables, measures, translate }: Design): Figure[] {
  return variables.flatMap((variable, index) => {
    const { name } = variable;
    if ("measure" in variable && !mayBeNumber(measures[variable.measure])) return [];
    return { kind: "variable", name, label: translate(humanize(name)), index };
  });
}

export function listFigures(design: Design): Figure[] {
  return [ROWS, ...listTotals(design), ...listVariables(design)];
}

function isMasked({ kind, index }: Figure, { variables, measures }: Design): boolean {
  if (kind === "rows") return false;
  const rule = kind === "variable" ? variables[index] : { measure: index };
  return rule !== undefined && "measure" in rule && measures[rule.measure]?.masked === true;
}

/** Those that a user can choose, as far as the definition tells without a query. A pack has only its row count. */
export function listOfferedFigures(report: Report, user: User, conventions: Conventions): Figure[] {
  if (report.pack) return [ROWS];
  const hidden = applicableMasks(report.masks, user)
    .filter(isHidden)
    .map(({ field }) => field);
  const selection = guessSelection(report);
  const fields =
    selection && knownFields(selection).map((field) => ({ ...field, hidden: hidden.includes(field.name) }));
  const keyKinds = report.groups.map(({ by, period }) =>
    period ? "date" : fields?.find(({ name }) => name === by)?.kind,
  );
  const design = getDesign(report, { fields, keyKinds }, conventions);
  return listFigures(design).filter((figure) => !isMasked(figure, design));
}
