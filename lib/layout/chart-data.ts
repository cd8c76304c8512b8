// A chart as layout hands it on to be drawn: its marks, ticks and legend, with every text formatted.

export type ChartKind = "bar" | "line" | "area" | "pie" | "donut" | "scatter" | "gantt" | "sparkline" | "waterfall";

/** An axis of values. The second stands on the right. */
export type AxisName = "first" | "second";

/** A position on an axis, and what it is called. Floats only ever place marks; every text comes from exact values. */
export interface Tick {
  readonly at: number;
  readonly text: string;
}

export interface ChartMark {
  readonly x: number;
  /** Null is a gap. */
  readonly y: number | null;
  /** Where a task of a Gantt chart or a bar of a waterfall starts; it ends at `y`. */
  readonly from?: number;
  /** Its category, or its `x`, as text. */
  readonly name: string;
  /** Its value as text. */
  readonly text: string;
  /** In a 100% stack, where `y` and `text` give a share: the figure itself. */
  readonly amount?: { readonly value: number; readonly text: string };
  /** What a bar of a waterfall stands for. */
  readonly step?: "rise" | "fall" | "total";
  /** For a slice, a task or a bar of a waterfall, which has one of its own. */
  readonly color?: string;
  readonly link?: string;
}

export interface Series {
  readonly name: string;
  readonly color: string;
  /** In bar, line and area charts, every series has one mark for each category. */
  readonly marks: readonly ChartMark[];
  /** Set if it is drawn as a line among bars. A line is never part of a stack. */
  readonly kind?: "line";
  /** Set if it is not measured against the first axis. */
  readonly axis?: "second";
}

/** A line across the plot at one value, or a band between two. */
export interface Target {
  readonly name: string;
  /** Its value or values as text. */
  readonly text: string;
  readonly from: number;
  /** Set for a band, and never below `from`. */
  readonly to?: number;
  readonly axis: AxisName;
  readonly color: string;
  /** The lengths of a line's dashes and gaps, in points. */
  readonly dashes?: readonly number[];
}

export interface LegendEntry {
  readonly text: string;
  readonly color: string;
  /** Default: a filled square. */
  readonly symbol?: "line" | "outline" | "band";
  readonly dashes?: readonly number[];
}

/** What a chart shows, at any width. It is plain JSON. */
export interface ChartData {
  readonly kind: ChartKind;
  readonly height: number;
  readonly alt: string;
  readonly series: readonly Series[];
  readonly xTicks: readonly Tick[];
  /** The first and the last are the ends of the axis. Marks keep their true values, which may lie beyond those. */
  readonly yTicks: readonly Tick[];
  readonly secondAxis?: { readonly ticks: readonly Tick[]; readonly label: string | undefined };
  readonly targets?: readonly Target[];
  /** Whether `x` is a scale of dates or numbers, some of whose labels may be skipped. */
  readonly ordered: boolean;
  readonly xLabel: string | undefined;
  readonly yLabel: string | undefined;
  readonly legend: readonly LegendEntry[];
  readonly dataLabels: boolean;
  readonly stacked: boolean;
  readonly horizontal: boolean;
}

/** A mark's value in full: in a 100% stack, its share and then its figure. */
export function describeValue({ text, amount }: ChartMark): string {
  return amount ? `${text} (${amount.text})` : text;
}

/** Where a mark starts and ends on its axis. */
export type Extent = readonly [start: number, end: number];

/** For each series, the extent of each mark, or null for a gap. Stacks grow away from zero, on each axis apart. */
export function markExtents(series: readonly Series[], stacked: boolean): (Extent | null)[][] {
  const stackEnds = new Map<string, number>();
  return series.map(({ marks, kind, axis }) =>
    marks.map(({ from = 0, y }, index) => {
      if (y === null) return null;
      if (!stacked || kind === "line") return [from, y];
      const stack = `${axis} ${index} ${y < 0}`;
      const start = stackEnds.get(stack) ?? 0;
      stackEnds.set(stack, start + y);
      return [start, start + y];
    }),
  );
}
