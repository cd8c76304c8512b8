// On screen a report is one long sheet, shown a part at a time. This numbers the sheet's bands as lines,
// and works out from the counts of rows and groups alone where each group and each part begins.

import type { Run } from "../compute/run.ts";
import type { Checkpoint, GroupTotals } from "../compute/run-builder.ts";
import { countLinesBefore } from "../compute/tree-lines.ts";
import type { BandRule, Design, GridRule } from "../define/design/model.ts";
import { isBody } from "./band-sequence.ts";

/** A sheet of up to this many cells is shown whole. A browser is quick with that many, and their HTML stays under 1 MB. */
const MAX_CELLS_UNPAGED = 5000;
/** A longer one comes in lighter parts, so that paging is quick. */
const CELLS_PER_PART = 1000;
/** Rows of long texts or pictures count as a cell for each so many bytes. */
const BYTES_PER_CELL = 40;
/** A line with fewer still costs the browser a row. */
const MIN_CELLS_PER_LINE = 5;

function countCells({ cells }: GridRule): number {
  return cells.reduce((sum, { content }) => sum + (content.kind === "grid" ? countCells(content.grid) : 1), 0);
}

function cellsPerLine({ bands }: Design): number {
  return Math.max(MIN_CELLS_PER_LINE, ...bands.filter(isBody).map(({ grid }) => countCells(grid)));
}

/** How many bands are enough to size a sheet's columns by. */
export function sampleLength(design: Design): number {
  return Math.ceil(MAX_CELLS_UNPAGED / cellsPerLine(design));
}

/** Numbers the bands of a run's body, hidden ones too, so that any of them can be found without laying out the others. */
export class SheetIndex {
  readonly lineCount: number;
  readonly partLength: number;
  readonly partCount: number;
  /** How many depths of groups are shown without their rows; undefined for everything. */
  readonly depth: number | undefined;
  readonly #run: Run;
  readonly #rules: readonly BandRule[];

  constructor(run: Run, depth?: number) {
    const { design, rows, groups } = run;
    this.#run = run;
    this.depth = depth;
    this.#rules = design.bands.filter((rule) => isBody(rule) && this.shows(rule));
    const ended = groups.length > 0 ? groups.map(({ length }) => length) : [Math.min(1, rows.length)];
    this.lineCount = this.#linesBefore(rows.length, ended, 0);
    const bytesPerRow = (rows.size.memory + rows.size.disk) / (rows.length || 1);
    const lineCells = Math.max(cellsPerLine(design), bytesPerRow / BYTES_PER_CELL);
    const partCells = this.lineCount * lineCells <= MAX_CELLS_UNPAGED ? MAX_CELLS_UNPAGED : CELLS_PER_PART;
    this.partLength = Math.ceil(partCells / lineCells);
    this.partCount = Math.max(1, Math.ceil(this.lineCount / this.partLength));
  }

  shows({ kind, level }: BandRule): boolean {
    if (this.depth === undefined) return true;
    return kind.startsWith("group") ? level < this.depth : !kind.startsWith("detail");
  }

  /**
   * How many lines have been printed once `rows` rows are done, `ended[level]` groups of each level have ended, and the
   * headers of `openLevels` levels are out. The details of a group count as one more level.
   */
  #linesBefore(rows: number, ended: readonly number[], openLevels: number): number {
    const { groups, treeLines } = this.#run;
    const detailLevel = groups.length;
    let lines = 0;
    for (const rule of this.#rules) {
      if (rule.kind === "detail") {
        lines += treeLines ? countLinesBefore(treeLines, rows) : rows;
        continue;
      }
      const isGroupBand = rule.kind.startsWith("group");
      const level = isGroupBand ? rule.level : detailLevel;
      lines += (isGroupBand ? ended[level] : ended.at(-1)) ?? 0;
      if (rule.kind.endsWith("Header") && level < openLevels) lines++;
    }
    return lines;
  }

  /** The line on which a group begins. */
  findLine({ first, ended }: Pick<GroupTotals, "first" | "ended">, level: number): number {
    return this.#linesBefore(first, ended, level);
  }

  /** From 1. The summary's lines come after `lineCount`, in the last part. */
  findPart(line: number): number {
    return Math.min(this.partCount, Math.floor(line / this.partLength) + 1);
  }

  /** The last checkpoint from which a replay reaches the line `wanted`, and the first line after the checkpoint's row. */
  checkpointBefore(wanted: number): { checkpoint: Checkpoint; line: number } | undefined {
    const lineAfter = ({ index, ended }: Checkpoint) => this.#linesBefore(index + 1, ended, Number.POSITIVE_INFINITY);
    const checkpoint = this.#run.checkpoints.findLast((each) => lineAfter(each) <= wanted);
    return checkpoint && { checkpoint, line: lineAfter(checkpoint) };
  }
}
