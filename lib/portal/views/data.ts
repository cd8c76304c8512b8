// Builds the "Data" tab of a report's page: one page of the run's records, sorted and filtered.
import { parseFilters, type Slice } from "../../compute/slice/slice.ts";
import { humanize } from "../../define/humanize.ts";
import { cachedSlice } from "../../engine/cached-results.ts";
import type { Message } from "../../errors/message.ts";
import { getFormatter, NO_FORMAT } from "../../format/formatter.ts";
import { BUILT_IN_FORMATS } from "../../format/spec.ts";
import { shorten } from "../../format/text.ts";
import { isNumericKind, isTemporalKind } from "../../value/kind.ts";
import { parseSlice } from "../http/query.ts";
import { type Pagination, resolvePage, type ViewRequest } from "./view.ts";

/** `Problem` is a text once the page has put it into the reader's language. */
export interface DataColumn<Problem = string> {
  readonly name: string;
  readonly label: string;
  readonly kind: "number" | "date" | "text";
  /** What is wrong with its filter, which then does not apply. */
  readonly problem: Problem | undefined;
}

/** One page of the run's records. */
export interface DataScreen extends Pagination {
  readonly kind: "data";
  readonly columns: readonly DataColumn<Message>[];
  /** By the names of the columns that are shown. */
  readonly records: readonly Readonly<Record<string, string>>[];
  /** How many records pass the filters. */
  readonly count: number;
  /** As it was asked for, including any filters that are not valid. */
  readonly slice: Slice;
}

/** A page has at most this many rows, and fewer if the records are wide. */
const PAGE = { rows: 100, cells: 2000 };
/** Longer texts end in an ellipsis here, and are whole in the export. */
const MAX_TEXT_LENGTH = 200;

function columnKind(kind: Parameters<typeof isNumericKind>[0]): DataColumn["kind"] {
  if (isNumericKind(kind)) return "number";
  return isTemporalKind(kind) && kind !== "time" ? "date" : "text";
}

export async function buildDataScreen(request: ViewRequest): Promise<DataScreen> {
  const { held, layout, query } = request;
  const { design, fields } = held.run;
  const slice = parseSlice(query);
  const problems = new Map(parseFilters(held.run, slice).problems.map(({ place, message }) => [place, message]));
  const filters = Object.fromEntries(Object.entries(slice.filters).filter(([name]) => !problems.has(name)));
  const { value: shown, release } = await cachedSlice(held, { ...slice, filters }, layout);
  try {
    const size = Math.min(PAGE.rows, Math.ceil(PAGE.cells / shown.fields.length));
    const { page, pages } = resolvePage(request, Math.ceil(shown.rows.length / size));
    const records = Array.from(shown.rows.range((page - 1) * size, page * size), (row) => {
      const texts = shown.fields.map(({ name, kind, datum }, index) => {
        const format = kind === "integer" || kind === "bigint" ? BUILT_IN_FORMATS.plain : NO_FORMAT;
        const { text } = getFormatter(format, design.conventions)(datum(row[index]), { row: {}, field: () => null });
        return [name, isNumericKind(kind) ? text : shorten(text, MAX_TEXT_LENGTH, "…")];
      });
      return Object.fromEntries(texts);
    });
    const columns = fields.map(
      ({ name, kind }): DataColumn<Message> => ({
        name,
        label: design.translate(design.report.table?.columns?.[name]?.header ?? humanize(name)),
        kind: columnKind(kind),
        problem: problems.get(name),
      }),
    );
    return { kind: "data", page, pages, columns, records, count: shown.rows.length, slice };
  } finally {
    release();
  }
}
