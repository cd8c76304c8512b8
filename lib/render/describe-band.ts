// Laid-out bands as plain data, for the JSON format and for custom renderers.
import type { Run } from "../compute/run.ts";
import type { BandKind } from "../define/api/bands.ts";
import type { Band, Cell, Content, Grid } from "../layout/band.ts";

/** A cell that is not empty, as plain data. */
export interface DescribedCell {
  /** What the cell holds. A `grid` is a container, with `cells` of its own. */
  readonly kind: "text" | "image" | "line" | "chart" | "grid";
  /** The column that it starts in, from 0. */
  readonly column: number;
  /** The row that it starts in, from 0 within its band or container. */
  readonly row: number;
  /** How many columns it covers. */
  readonly span: number;
  /** How many rows it covers. */
  readonly rowSpan: number;
  /** Its text, formatted as the reader sees it. */
  readonly text?: string;
  /** The cells of a container. */
  readonly cells?: readonly DescribedCell[];
  /** The address that it leads to. */
  readonly link?: string;
}

export interface DescribedBand {
  /** The method of `b` that made it, such as `detail` or `groupFooter`. */
  readonly kind: BandKind;
  /** For a group's header or footer, the name of the group. */
  readonly group?: string;
  /** Its cells in reading order, without the empty ones. */
  readonly cells: readonly DescribedCell[];
}

function describeContent(content: Exclude<Content, { kind: "empty" }>): object {
  switch (content.kind) {
    case "text":
      return { text: content.text };
    case "chart":
      return { chart: content.data.kind, series: content.data.series };
    case "grid":
      return { cells: describeCells(content.grid) };
    case "image":
    case "line":
      // These hold no text or figure, so their kind and place say enough.
      return {};
    default:
      return content satisfies never;
  }
}

function describeCell({ column, row, span, rowSpan, content, link }: Cell): DescribedCell[] {
  if (content.kind === "empty") return [];
  return [{ kind: content.kind, column, row, span, rowSpan, ...describeContent(content), link }];
}

function describeCells(grid: Grid): DescribedCell[] {
  return grid.cells.flatMap(describeCell);
}

export function describeBand({ rule, grid }: Band, { design }: Run): DescribedBand {
  return { kind: rule.kind, group: design.report.groups[rule.level]?.name, cells: describeCells(grid) };
}
