// What helps to read values off a plot: target lines and bands, and the arrows of values beyond an axis.
import type { ReactElement } from "react";
import { DefaultZIndexes, ZIndexLayer } from "recharts";
import type { Target } from "../layout/chart-data.ts";
import type { FittedChart } from "./fitted.ts";
import { valueScale } from "./value-scale.ts";

/** For bands and hollow bars. */
export const TINT_OPACITY = 0.18;

/** The corners of the strip of the plot that a target covers. */
function findStrip(chart: FittedChart, { from, to = from, axis }: Target) {
  const { margin, width, height } = chart;
  const scale = valueScale(chart, axis);
  const start = scale.heldPosition(from);
  const end = scale.heldPosition(to);
  if (chart.horizontal) return { x1: start, x2: end, y1: margin.top, y2: height - margin.bottom };
  return { x1: margin.left, x2: width - margin.right, y1: end, y2: start };
}

/** Bands lie behind the marks, and lines in front of the bars. */
export function Targets({ chart }: { chart: FittedChart }): ReactElement {
  const { targets = [] } = chart;
  const drawTarget = (target: Target, index: number) => {
    const { from, to, axis, color, dashes } = target;
    const strip = findStrip(chart, target);
    const { x1, x2, y1, y2 } = strip;
    if (to !== undefined)
      return (
        <rect key={index} x={x1} y={y1} width={x2 - x1} height={y2 - y1} fill={color} fillOpacity={TINT_OPACITY} />
      );
    if (valueScale(chart, axis).beyond(from)) return null;
    return (
      <ZIndexLayer key={index} zIndex={DefaultZIndexes.line}>
        {/* The white beneath keeps a dark line visible on a dark bar. */}
        <line {...strip} stroke="#ffffff" strokeOpacity={0.7} strokeWidth={0.9} pointerEvents="none" />
        <line {...strip} stroke={color} strokeWidth={0.9} strokeDasharray={dashes?.join(" ")} pointerEvents="none" />
      </ZIndexLayer>
    );
  };
  return <>{targets.map(drawTarget)}</>;
}

interface ArrowProps {
  readonly chart: FittedChart;
  /** Its tip, at the edge of the plot. */
  readonly x: number;
  readonly y: number;
  /** 1 if the value lies above the axis' end, -1 if below its start. */
  readonly direction: number;
  readonly color: string | undefined;
}

/** Points to a value that lies beyond the axis. */
export function BeyondArrow({ chart, x, y, direction, color }: ArrowProps): ReactElement {
  const back = 6 * direction;
  const path = chart.horizontal ? `M${x} ${y}l${-back} -3.5v7z` : `M${x} ${y}l-3.5 ${back}h7z`;
  return <path d={path} fill={color} stroke="#ffffff" strokeWidth={0.8} pointerEvents="none" />;
}
