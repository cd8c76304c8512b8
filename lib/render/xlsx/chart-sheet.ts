// The sheet that holds the figures from which Excel draws a workbook's charts, in a block of rows for each.

import { inheritStyle } from "../../define/computed-style.ts";
import type { Design } from "../../define/design/model.ts";
import type { CellValue, CodeBudget } from "./format-codes.ts";
import { type SheetNames, sheetPrefix } from "./sheet-names.ts";
import type { Styles } from "./styles.ts";
import type { SheetRow, Table } from "./table.ts";
import { columnName } from "./xml.ts";

/** A column of a block, under its heading. */
export interface ChartColumn {
  readonly name: string;
  /** Null is a gap. */
  readonly values: readonly (number | string | null)[];
  /** The format of its numbers; undefined for a column of texts. */
  readonly code?: string;
}

/** References to a column's heading and to its values. */
export interface ColumnReferences {
  readonly heading: string;
  readonly values: string;
}

const COLUMN_WIDTH = 20;
const lengthOf = (block: readonly ChartColumn[]) => Math.max(...block.map(({ values }) => values.length));

export class ChartSheet {
  readonly #design: Design;
  readonly #styles: Styles;
  readonly #budget: CodeBudget;
  readonly #names: SheetNames;
  readonly #blocks: (readonly ChartColumn[])[] = [];
  #name: string | undefined;
  #nextRow = 1;

  constructor(design: Design, styles: Styles, budget: CodeBudget, names: SheetNames) {
    this.#design = design;
    this.#styles = styles;
    this.#budget = budget;
    this.#names = names;
  }

  add(block: readonly ChartColumn[]): Map<ChartColumn, ColumnReferences> {
    this.#name ??= this.#names.claim(this.#design.translate("Chart data"));
    const prefix = sheetPrefix(this.#name);
    const top = this.#nextRow;
    this.#blocks.push(block);
    this.#nextRow += lengthOf(block) + 2;
    const entries = block.map((column, index) => {
      const cell = (row: number) => `$${columnName(index)}$${row}`;
      const values = `${prefix}${cell(top + 1)}:${cell(top + Math.max(1, column.values.length))}`;
      return [column, { heading: prefix + cell(top), values }] as const;
    });
    return new Map(entries);
  }

  #cellValue({ values, code = "General" }: ChartColumn, index: number): CellValue {
    const value = values[index] ?? "";
    if (typeof value === "string") return value;
    const number = String(value);
    return this.#budget.admit({ number, code }) ?? { number, code: "General" };
  }

  *#rows(): Generator<SheetRow> {
    const { base } = this.#design.report.theme;
    const heading = inheritStyle(base, { weight: 700 });
    const toRow = (block: readonly ChartColumn[], index: number | undefined) => {
      const cells = block.map((each, column) => {
        const value = index === undefined ? each.name : this.#cellValue(each, index);
        const code = typeof value === "string" ? "General" : value.code;
        const style = index === undefined ? heading : base;
        return {
          column,
          value,
          styleIndex: this.#styles.indexFor(style, base, each.code ? "end" : "start", code, false),
        };
      });
      return { cells, outline: 0 };
    };
    for (const block of this.#blocks) {
      yield toRow(block, undefined);
      const length = lengthOf(block);
      for (let index = 0; index < length; index++) yield toRow(block, index);
      yield { cells: [], outline: 0 };
    }
  }

  /** Undefined if the workbook has no such charts. */
  toTable(): Table | undefined {
    if (!this.#name) return undefined;
    const widths = new Array(Math.max(...this.#blocks.map(({ length }) => length))).fill(COLUMN_WIDTH);
    const name = this.#name;
    return { title: name, name, widths, head: [], repeatedRows: 0, frozen: false, outlineDepth: 0, rows: this.#rows() };
  }
}
