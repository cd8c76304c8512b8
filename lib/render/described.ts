import type { Run } from "../compute/run.ts";
import type { BandKind } from "../define/api/bands.ts";
import type { Band, Cell } from "../layout/band.ts";

/** A cell that is not empty, as plain data. */
export interface DescribedCell {
  readonly kind: "text" | "image" | "line" | "chart" | "grid";
  readonly column: number;
  readonly row: number;
  readonly span: number;
  readonly rowSpan: number;
  /** Formatted, as the reader sees it. */
  readonly text?: string;
  /** Those of a container. */
  readonly cells?: readonly DescribedCell[];
  readonly link?: string;
}

export interface DescribedBand {
  readonly kind: BandKind;
  /** The name of its group. */
  readonly group?: string;
  readonly cells: readonly DescribedCell[];
}

function describeCell({ column, row, span, rowSpan, content, link }: Cell): DescribedCell[] {
  if (content.kind === "empty") return [];
  const own =
    content.kind === "chart"
      ? { chart: content.data.kind, series: content.data.series }
      : content.kind === "text"
        ? { text: content.text }
        : content.kind === "grid"
          ? { cells: content.grid.cells.flatMap(describeCell) }
          : {};
  return [{ kind: content.kind, column, row, span, rowSpan, ...own, link }];
}

export function describeBand({ rule, grid }: Band, { design }: Run): DescribedBand {
  return { kind: rule.kind, group: design.report.groups[rule.level]?.name, cells: grid.cells.flatMap(describeCell) };
}
