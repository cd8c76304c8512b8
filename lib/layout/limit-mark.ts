// Marks a group's band whose totals lack rows that the report's limit left out.
import type { BandKind } from "../define/api/bands.ts";
import { inheritStyle, type StylePatch } from "../define/computed-style.ts";
import { CELL_PADDING } from "../define/theme.ts";
import type { Band, Cell, Text } from "./band.ts";
import { createCell } from "./compose.ts";
import type { Evaluator } from "./evaluator.ts";
import { textContent, withNote } from "./text.ts";

const SUBTOTAL_BANDS: readonly BandKind[] = ["groupHeader", "groupFooter", "detailHeader", "detailFooter"];
const MARKS = { cut: "(incomplete)", unknown: "(may be incomplete)" };
const MARK_STYLE: StylePatch = { ...CELL_PADDING, weight: 400 };

/** Whether a cell holds words. A mark after a number or a date would make it text in a workbook. */
function holdsWords({ content }: Cell): boolean {
  if (content.kind !== "text" || content.text === "") return false;
  return !content.value || content.value.datum?.kind === "text";
}

/** What to say of the totals of groups that the evaluator has read, if any of them is not known to be whole. */
function findMark({ run, position, levelsRead }: Evaluator): string | undefined {
  const verdicts = position.groups.flatMap(({ first, count }, level) => {
    // The rows of a period that looks empty may all lie past the limit.
    const verdict = count === 0 ? undefined : run.completeness?.[level]?.get(first);
    return levelsRead?.has(level) ? (verdict ?? "unknown") : [];
  });
  if (verdicts.includes("cut")) return MARKS.cut;
  return verdicts.includes("unknown") ? MARKS.unknown : undefined;
}

/** The mark follows the band's first words, or has a row of its own if there are none. */
export function markIfCut(band: Band, evaluator: Evaluator): Band {
  const { rule, grid, style } = band;
  const mark = SUBTOTAL_BANDS.includes(rule.kind) ? findMark(evaluator) : undefined;
  if (!mark) return band;
  const { translate, rightToLeft, numberAlign } = evaluator.run.design;

  const label = grid.cells.find(holdsWords);
  if (label) {
    const content = withNote(label.content as Text, translate(mark), rightToLeft);
    const cells = grid.cells.map((cell) => (cell === label ? { ...cell, content } : cell));
    return { ...band, grid: { ...grid, cells } };
  }
  const position = { row: grid.rows, span: grid.columns.tracks.length };
  const content = textContent(translate(mark), false, rightToLeft);
  const note = createCell(position, rule.place, inheritStyle(style, MARK_STYLE), content, numberAlign);
  return { ...band, grid: { ...grid, rows: grid.rows + 1, cells: [...grid.cells, note] } };
}
