// The "data" variant of a workbook: the records alone, under their field names, as an Excel table.

import type { Run } from "../../compute/run.ts";
import { inheritStyle } from "../../define/computed-style.ts";
import { isNumericKind } from "../../value/kind.ts";
import { XML_DECLARATION } from "../office-xml.ts";
import type { SheetRow, Table } from "./table.ts";
import { columnWidth } from "./text-size.ts";
import { toPlainValue } from "./values.ts";
import type { Workbook } from "./workbook.ts";
import { columnName, escapeXml, SPREADSHEET } from "./xml.ts";

/** Widths come from this many rows at the start. */
const SAMPLED_ROWS = 1000;
/** In characters: room for a heading's filter button, or for a number's separators. */
const ALLOWANCE = 3;
/** It leaves room for a number within Excel's 255 characters. */
const MAX_HEADING_LENGTH = 240;

function measureColumns({ fields, rows }: Run): number[] {
  const lengths = fields.map(({ name }) => name.length + ALLOWANCE);
  let sampled = 0;
  for (const row of rows) {
    for (const index of fields.keys())
      lengths[index] = Math.max(lengths[index] ?? 0, (row[index]?.length ?? 0) + ALLOWANCE);
    sampled++;
    if (sampled === SAMPLED_ROWS) break;
  }
  return lengths.map(columnWidth);
}

/** The headings of a table must differ in more than case, and have at most 255 characters. */
function toHeadings(fields: Run["fields"]): string[] {
  const taken = new Set([""]);
  return fields.map(({ name }) => {
    const stem = name
      .replace(/\p{Cc}/gu, " ")
      .slice(0, MAX_HEADING_LENGTH)
      .toWellFormed();
    let heading = stem;
    for (let number = 2; taken.has(heading.toUpperCase()); number++) heading = `${stem}${number}`;
    taken.add(heading.toUpperCase());
    return heading;
  });
}

/** Makes a table of the rows of the sheet with this number. A table has at least one row under its headings. */
export function tableXml(number: number, headings: readonly string[], rowCount: number): string {
  const name = number === 1 ? "Records" : `Records${number}`;
  const range = `A1:${columnName(headings.length - 1)}${Math.max(2, rowCount)}`;
  const columns = headings.map((heading, index) => `<tableColumn id="${index + 1}" name="${escapeXml(heading)}"/>`);
  return [
    `${XML_DECLARATION}<table xmlns="${SPREADSHEET}" id="${number}" name="${name}" displayName="${name}" ref="${range}" totalsRowShown="0">`,
    `<autoFilter ref="${range}"/><tableColumns count="${columns.length}">${columns.join("")}</tableColumns>`,
    '<tableStyleInfo name="TableStyleLight1" showRowStripes="1"/></table>',
  ].join("");
}

export function buildDataTable(run: Run, { styles, budget, names }: Workbook): Table {
  const { design, fields, rows } = run;
  const { base } = design.report.theme;
  const heading = inheritStyle(base, { weight: 700 });
  const fieldNames = toHeadings(fields);
  const columns = fields.map((field) => ({
    field,
    align: isNumericKind(field.kind) || field.kind === "duration" ? design.numberAlign : ("start" as const),
  }));

  function* records(): Generator<SheetRow> {
    for (const row of rows) {
      const cells = columns.map(({ field, align }, column) => {
        const value = toPlainValue(field.datum(row[column]), design.conventions.timeZone, budget);
        return {
          column,
          value,
          styleIndex: styles.indexFor(base, base, align, typeof value === "object" ? value.code : "General", false),
        };
      });
      yield { cells, outline: 0 };
    }
  }
  const headings = fieldNames.map((value, column) => ({
    column,
    value,
    styleIndex: styles.indexFor(heading, base, "start", "General", false),
  }));
  return {
    title: design.title,
    name: names.claim(design.title),
    widths: measureColumns(run),
    head: [{ cells: headings, outline: 0 }],
    repeatedRows: 1,
    frozen: true,
    outlineDepth: 0,
    fieldNames,
    rows: records(),
  };
}
