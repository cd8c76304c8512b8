// Writes a worksheet's data bars as conditional formats, so that their cells stay plain numbers.
import type { BarScale } from "../../layout/band.ts";
import type { ProblemLog } from "../../layout/problem-log.ts";
import { columnName, hexColor } from "./xml.ts";

declare module "./format-codes.ts" {
  interface CodedNumber {
    /** Set if its cell has a data bar. */
    readonly barScale?: BarScale;
  }
}

/** Rows of one column whose numbers share a scale. Texts and blanks may lie among them, since those get no bar. */
interface BarRange {
  readonly column: number;
  readonly scale: BarScale;
  readonly firstRow: number;
  lastRow: number;
}

/** Excel becomes very slow with more rules. */
const MAX_RANGES = 10_000;

/** Solid bars and negative ones came with Excel 2010, and are written in its extension. */
const X14 = 'xmlns:x14="http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"';
const XM = 'xmlns:xm="http://schemas.microsoft.com/office/excel/2006/main"';
const RULE_EXTENSION = "{B025F937-C7B1-47D3-B67F-A62EFF666E3E}";
const SHEET_EXTENSION = "{78C0D931-6437-407d-A8EE-F0AAD7539E65}";

const rgb = (color: string) => `rgb="FF${hexColor(color)}"`;
const ruleId = (index: number) => `{00000000-0000-4000-8000-${String(index + 1).padStart(12, "0")}}`;

function reference({ column, firstRow, lastRow }: BarRange): string {
  return `${columnName(column)}${firstRow}:${columnName(column)}${lastRow}`;
}

function isSameScale(a: BarScale, b: BarScale): boolean {
  return a.min === b.min && a.max === b.max && a.color === b.color && a.negativeColor === b.negativeColor;
}

function ruleXml(range: BarRange, index: number): string {
  const { min, max, color } = range.scale;
  const bounds = `<cfvo type="num" val="${min}"/><cfvo type="num" val="${max}"/>`;
  const bar = `<dataBar minLength="0" maxLength="100">${bounds}<color ${rgb(color)}/></dataBar>`;
  const link = `<extLst><ext uri="${RULE_EXTENSION}" ${X14}><x14:id>${ruleId(index)}</x14:id></ext></extLst>`;
  const rule = `<cfRule type="dataBar" priority="${index + 1}">${bar}${link}</cfRule>`;
  return `<conditionalFormatting sqref="${reference(range)}">${rule}</conditionalFormatting>`;
}

function extendedRuleXml(range: BarRange, index: number): string {
  const { min, max, negativeColor } = range.scale;
  const bounds = [min, max].map((bound) => `<x14:cfvo type="num"><xm:f>${bound}</xm:f></x14:cfvo>`).join("");
  const colors = `<x14:negativeFillColor ${rgb(negativeColor)}/><x14:axisColor rgb="FF999999"/>`;
  const bar = `<x14:dataBar minLength="0" maxLength="100" gradient="0">${bounds}${colors}</x14:dataBar>`;
  const rule = `<x14:cfRule type="dataBar" id="${ruleId(index)}">${bar}</x14:cfRule>`;
  return `<x14:conditionalFormatting ${XM}>${rule}<xm:sqref>${reference(range)}</xm:sqref></x14:conditionalFormatting>`;
}

/** The data bars of one sheet, gathered as its cells are written. */
export class DataBars {
  readonly #ranges: BarRange[] = [];
  /** For each column, the range that its last number is in. */
  readonly #open: (BarRange | undefined)[] = [];
  readonly #problems: ProblemLog;

  constructor(problems: ProblemLog) {
    this.#problems = problems;
  }

  /** Call it for every number, since one without a bar ends the range above it. */
  addNumber(column: number, row: number, scale: BarScale | undefined): void {
    const open = this.#open[column];
    if (open && scale && isSameScale(open.scale, scale)) {
      open.lastRow = row;
      return;
    }
    if (open) this.#open[column] = undefined;
    if (!scale) return;
    if (this.#ranges.length === MAX_RANGES) {
      this.#problems.warn(`A sheet holds ${MAX_RANGES} ranges of data bars, so the cells after those have none.`);
      return;
    }
    const range = { column, scale, firstRow: row, lastRow: row };
    this.#open[column] = range;
    this.#ranges.push(range);
  }

  rulesXml(): string {
    return this.#ranges.map(ruleXml).join("");
  }

  /** It goes last in the worksheet. */
  extensionXml(): string {
    if (this.#ranges.length === 0) return "";
    const rules = `<x14:conditionalFormattings>${this.#ranges.map(extendedRuleXml).join("")}</x14:conditionalFormattings>`;
    return `<extLst><ext uri="${SHEET_EXTENSION}" ${X14}>${rules}</ext></extLst>`;
  }
}
