// The figures of a report that a schedule can compare with a threshold: its row count, its totals and its variables.
import { applicableMasks, isHidden } from "../data/masks.ts";
import type { User } from "../define/api/user.ts";
import { getDesign, guessSelection, knownFields } from "../define/check.ts";
import type { Design, Measure } from "../define/design/model.ts";
import { humanize } from "../define/humanize.ts";
import type { Report } from "../define/report.ts";
import type { Conventions } from "../format/locale.ts";
import { isNumericKind } from "../value/kind.ts";
import { type FigureName, figureKey, TOTAL_METHODS, type TotalMethod } from "./stored.ts";

export interface Figure extends FigureName {
  /** Its place among the design's measures or variables. */
  readonly index: number;
}

const ROWS: Figure = { kind: "rows", name: "", label: "", index: 0 };

const mayBeNumber = (measure: Measure | undefined) => measure?.kind === undefined || isNumericKind(measure.kind);

function labelOf(field: string, { report, translate }: Design): string {
  return translate(report.table?.columns?.[field]?.header || humanize(field));
}

/** A total over a callback or over some rows only has no name to be stored under. It can be made a variable. */
function listTotals(design: Design): Figure[] {
  const totals = design.measures.flatMap((measure, index) => {
    const { method, input, where, population } = measure;
    const name = typeof input === "number" ? design.fields[input]?.name : undefined;
    const isPlain = !where && !population && TOTAL_METHODS.includes(method as TotalMethod);
    if (name === undefined || !isPlain || !mayBeNumber(measure)) return [];
    return { kind: method as TotalMethod, name, label: labelOf(name, design), index };
  });
  // Several variables may take the same total.
  return totals.filter((total, index) => totals.findIndex((other) => figureKey(other) === figureKey(total)) === index);
}

/** While a query's fields are unknown, as an SQL file's are, only a table's columns name the fields that are totalled. */
function listColumnTotals(design: Design): FigureName[] {
  return Object.entries(design.report.table?.columns ?? {}).flatMap(([name, column]) => {
    const kind = TOTAL_METHODS.find((method) => method === column?.total);
    const isOfField = column && !("value" in column) && !("where" in column);
    return kind && isOfField ? { kind, name, label: labelOf(name, design) } : [];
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
export function listOfferedFigures(report: Report, user: User, conventions: Conventions): FigureName[] {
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
  const figures = listFigures(design).filter((figure) => !isMasked(figure, design));
  return fields ? figures : [...figures, ...listColumnTotals(design).filter(({ name }) => !hidden.includes(name))];
}
