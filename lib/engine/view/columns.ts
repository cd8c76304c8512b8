// Finds in a report's definition the header, the format and the total that it gives each of its fields.
import { weakMemo } from "../../cache/memo.ts";
import type { Run } from "../../compute/run.ts";
import type { Field } from "../../data/fields.ts";
import type { BandSpec } from "../../define/api/bands.ts";
import type { Design } from "../../define/design/model.ts";
import { humanize } from "../../define/humanize.ts";
import type { Report } from "../../define/report.ts";
import { type FormatOptions, getFormatFamily, getKindFamily, resolveFormat } from "../../format/spec.ts";
import { isNumericKind } from "../../value/kind.ts";

const TOTALS = ["sum", "average", "min", "max"] as const;

/** A field as its report shows it. */
export interface ViewColumn {
  readonly field: Field;
  /** In the run's language. No two columns have the same. */
  readonly label: string;
  readonly format: FormatOptions | undefined;
  /** What stands below it in a row of totals. */
  readonly total: (typeof TOTALS)[number] | undefined;
  /** Whether the report sums its rounded lines. */
  readonly roundLines: boolean;
  /** Whether a mask makes it null for this user. */
  readonly masked: boolean;
}

/** What is read here of an element, whatever its kind. */
interface Written {
  readonly kind?: string;
  readonly name?: string;
  readonly text?: string;
  readonly method?: string;
  readonly input?: unknown;
  readonly options?: {
    readonly format?: unknown;
    readonly where?: unknown;
    readonly roundLines?: boolean;
    readonly column?: number;
    readonly row?: number;
    readonly span?: number;
  };
}

/** A place where a report shows a field: as it is, or totalled by `method`. */
interface Use {
  readonly field: unknown;
  readonly method?: unknown;
  readonly format?: unknown;
  readonly roundLines?: boolean;
}

/** Elements lie at any depth of the bands: in containers, in the values of labels, and among the figures of charts. */
function* findElements(value: unknown, seen: Set<unknown> = new Set()): Generator<Written> {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value) || seen.has(value)) return;
  seen.add(value);
  const { kind } = value as Written;
  // A subreport's fields are not this report's.
  if (kind === "subreport") return;
  if (kind) yield value;
  for (const inner of Object.values(value)) yield* findElements(inner, seen);
}

function toUse({ kind, name, method, input, options = {} }: Written, { variables }: Report): Use[] {
  const { format, roundLines } = options;
  if (kind === "field") return [{ field: name, format }];
  if (kind === "aggregate") return [{ field: input, method, format, roundLines }];
  const variable = kind === "variable" ? variables.find(([each]) => each === name)?.[1] : undefined;
  return variable ? [{ field: variable.input, method: variable.method, format }] : [];
}

/** Those for single rows come first. */
function listUses(report: Report): Use[] {
  const inTable = Object.entries(report.table?.columns ?? {}).flatMap(([name, spec]): Use[] => {
    const { value: field = name, format, total, roundLines } = spec;
    const shown = { field, format };
    return total ? [shown, { field, format, roundLines, method: total }] : [shown];
  });
  const details = report.bands.filter(({ kind }) => kind === "detail");
  const inBands = Array.from(findElements([details, report.bands])).flatMap((element) => toUse(element, report));
  const inGroups = report.groups.flatMap(({ by, period, format }) => (period ? [] : { field: by, format }));
  const uses: Use[] = [...inTable, ...inBands, ...inGroups];
  return [...uses.filter(({ method }) => !method), ...uses.filter(({ method }) => method)];
}

/** The cells of a band of one row, by the columns that they cover. */
function locateCells({ cells }: BandSpec): Map<string, Written> {
  const written = cells as readonly (Written | null)[];
  const located = new Map<string, Written>();
  if (written.some((cell) => cell?.options?.row)) return located;
  let next = 0;
  for (const cell of written) {
    const { column = next, span = 1 } = cell?.options ?? {};
    if (cell) located.set(`${column} ${span}`, cell);
    next = column + span;
  }
  return located;
}

/** By field, the label that stands right above it in the column header. */
function findHeaders({ bands, table }: Report): Map<string | undefined, string> {
  const headers = new Map<string | undefined, string>();
  for (const header of bands.filter(({ kind }) => kind === "columnHeader")) {
    const labels = locateCells(header);
    const detail = bands.find(({ kind, options }) => kind === "detail" && options.columns === header.options.columns);
    for (const [place, cell] of detail ? locateCells(detail) : []) {
      const text = labels.get(place)?.text;
      if (cell.kind === "field" && typeof text === "string" && /^[^{]+$/.test(text)) headers.set(cell.name, text);
    }
  }
  for (const [name, { header }] of Object.entries(table?.columns ?? {})) if (header) headers.set(name, header);
  return headers;
}

function findFormat({ kind }: Field, uses: readonly Use[], { formats }: Report): FormatOptions | undefined {
  for (const { method, format } of uses) {
    const isInSameUnit = !method || TOTALS.some((total) => total === method);
    if (format === undefined || !isInSameUnit) continue;
    const options = resolveFormat(format, formats);
    const family = getFormatFamily(options);
    // A format that shortens a large total would hide the digits of a single row.
    const isShortened = method && (options.compact || options.multiplier !== undefined);
    if (!isShortened && (!method || !family || family === getKindFamily(kind))) return options;
  }
  return undefined;
}

const isPercentage = (format: FormatOptions | undefined) =>
  format?.number === "percent" || String(format?.pattern).includes("%");

function describe({ report, fields: known, translate }: Design, fields: readonly Field[]): ViewColumn[] {
  const allUses = listUses(report);
  const headers = findHeaders(report);
  const labels = fields.map(({ name }) => translate(headers.get(name) ?? humanize(name)));
  const columns = fields.map((field, index): ViewColumn => {
    const uses = allUses.filter((use) => use.field === field.name);
    const label = labels[index] as string;
    const isAmbiguous = labels.indexOf(label) !== labels.lastIndexOf(label);
    const hasTotals = isNumericKind(field.kind) || field.kind === "duration";
    return {
      field,
      label: isAmbiguous ? `${label} (${field.name})` : label,
      format: findFormat(field, uses, report),
      total: hasTotals ? TOTALS.find((total) => uses.some(({ method }) => method === total)) : undefined,
      roundLines: uses.some(({ roundLines }) => roundLines),
      masked: known[index]?.hidden ?? false,
    };
  });
  if (columns.some(({ total }) => total)) return columns;
  // A report that totals nothing gives no hint. Whole numbers are then too often IDs or years to be summed.
  const isAmount = ({ field, format }: ViewColumn) => field.kind === "decimal" && !isPercentage(format);
  return columns.map((column) => (isAmount(column) ? { ...column, total: "sum" } : column));
}

const described = weakMemo((design: Design) => weakMemo((fields: readonly Field[]) => describe(design, fields)));

/** One for each of the run's fields. */
export function describeColumns({ design, fields }: Run): readonly ViewColumn[] {
  return described(design)(fields);
}
