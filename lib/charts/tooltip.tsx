// The tooltip of a chart on screen.
import type { ReactElement } from "react";
import { Tooltip } from "recharts";
import { type ChartMark, describeValue } from "../layout/chart-data.ts";
import type { CategoryRow, ChartProps } from "./frame.tsx";

/** Shows the values under the pointer, in the report's own formats. */
export function ChartTooltip({ chart, interactive }: ChartProps): ReactElement | false {
  const box = {
    padding: "3px 6px",
    background: "#fff",
    border: `0.5px solid ${chart.ink.rule}`,
    borderRadius: 2,
    fontSize: chart.fontSize,
    lineHeight: 1.4,
    color: chart.ink.text,
    whiteSpace: "nowrap",
  } as const;
  const content = ({ payload }: { payload?: readonly { payload?: CategoryRow | ChartMark }[] }) => {
    const hovered = payload?.[0]?.payload;
    if (!hovered) return false;
    const marks = "marks" in hovered ? hovered.marks : [hovered];
    if (marks.length === 0) return false;
    const seriesPrefix = (index: number) => (marks.length > 1 ? `${chart.series[index]?.name}: ` : "");
    return (
      <div role="tooltip" style={box}>
        <div style={{ fontWeight: 600 }}>{marks[0]?.name}</div>
        {marks.map((mark, index) => mark?.text && <div key={index}>{seriesPrefix(index) + describeValue(mark)}</div>)}
      </div>
    );
  };
  return (
    interactive && (
      <Tooltip
        isAnimationActive={false}
        content={content}
        cursor={{ stroke: chart.ink.rule, fill: "#0000000d", strokeWidth: 0.5 }}
        wrapperStyle={{ zIndex: 1 }}
      />
    )
  );
}
