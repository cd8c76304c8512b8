// Writes one of Excel's own charts. Office insists on the order of the elements, which is that of ECMA-376.

import type { Design } from "../../define/design/model.ts";
import type { AxisName, ChartData, Tick } from "../../layout/chart-data.ts";
import { DRAWING, emus, XML_DECLARATION } from "../office-xml.ts";
import { findCode } from "./chart-codes.ts";
import { isRound, type PlannedSeries } from "./chart-plan.ts";
import type { ChartColumn, ChartSheet, ColumnReferences } from "./chart-sheet.ts";
import { CHART, escapeXml, hexColor } from "./xml.ts";

type References = ReadonlyMap<ChartColumn, ColumnReferences>;
type Theme = Design["report"]["theme"];

/** For each axis of values, the ids of the axis across it and of itself. */
const AXIS_IDS = { first: [1, 2], second: [3, 4] } as const;
const NO_LINE = "<a:ln><a:noFill/></a:ln>";
/** With more categories, the points of a line are not marked. */
const MAX_MARKED_POINTS = 40;

const setting = (name: string, value: string | number) => `<c:${name} val="${value}"/>`;
const element = (name: string, ...children: string[]) => `<c:${name}>${children.join("")}</c:${name}>`;
const numberFormat = (code: string) => `<c:numFmt formatCode="${escapeXml(code)}" sourceLinked="0"/>`;

function fill(color: string, opacity = 1): string {
  const alpha = opacity < 1 ? `<a:alpha val="${opacity * 100_000}"/>` : "";
  return `<a:solidFill><a:srgbClr val="${hexColor(color)}">${alpha}</a:srgbClr></a:solidFill>`;
}

function line(color: string, points: number, dashed = false): string {
  return `<a:ln w="${emus(points)}">${fill(color)}${dashed ? '<a:prstDash val="dash"/>' : ""}</a:ln>`;
}

const font = (color: string) =>
  `<a:pPr><a:defRPr sz="900" b="0">${fill(color)}<a:latin typeface="Calibri"/></a:defRPr></a:pPr>`;
const textStyle = (color: string) => element("txPr", `<a:bodyPr/><a:p>${font(color)}</a:p>`);

/** A reference to cells, with a copy of their values for readers that do not follow it. */
function cellsXml(reference: string | undefined, values: ChartColumn["values"], code?: string): string {
  const points = values.map((value, index) =>
    value === null ? "" : `<c:pt idx="${index}"><c:v>${escapeXml(String(value))}</c:v></c:pt>`,
  );
  const type = code ? "num" : "str";
  const format = code ? element("formatCode", escapeXml(code)) : "";
  const cache = element(`${type}Cache`, format, setting("ptCount", values.length), points.join(""));
  return element(`${type}Ref`, element("f", escapeXml(reference ?? "")), cache);
}

function markerXml(color: string | undefined): string {
  if (!color) return element("marker", setting("symbol", "none"));
  return element("marker", setting("symbol", "circle"), setting("size", 5), element("spPr", fill(color), NO_LINE));
}

function appearanceXml({ kind, color, target, stacked, markColors = [], y }: PlannedSeries): string {
  if (target) return element("spPr", line(color, 1, target.dashes !== undefined)) + markerXml(undefined);
  switch (kind) {
    case "bar":
      return element("spPr", fill(color)) + setting("invertIfNegative", 0);
    case "area":
      return element("spPr", fill(color, stacked ? 0.75 : 0.5));
    case "line":
      return element("spPr", line(color, 2)) + markerXml(y.values.length <= MAX_MARKED_POINTS ? color : undefined);
    case "scatter":
      return element("spPr", NO_LINE) + markerXml(color);
    case "pie":
    case "doughnut":
      return markColors
        .map((each, index) => element("dPt", setting("idx", index), element("spPr", fill(each), line("#ffffff", 1))))
        .join("");
  }
}

function labelsXml({ kind, stacked, y }: PlannedSeries): string {
  const isOutside = kind === "pie" || (kind === "bar" && !stacked);
  const isAbove = kind === "line" || kind === "scatter";
  const position = isOutside || isAbove ? setting("dLblPos", isAbove ? "t" : "outEnd") : "";
  const shown = ["LegendKey", "Val", "CatName", "SerName", "Percent", "BubbleSize"].map((name) =>
    setting(`show${name}`, Number(name === "Val")),
  );
  const unwrapped = element("txPr", '<a:bodyPr wrap="none"/><a:p><a:pPr><a:defRPr sz="900"/></a:pPr></a:p>');
  return element("dLbls", numberFormat(y.code ?? "General"), unwrapped, position, ...shown);
}

function seriesXml(series: PlannedSeries, index: number, data: ChartData, references: References): string {
  const { kind, x, y, target } = series;
  const [across, up] = kind === "scatter" ? ["xVal", "yVal"] : ["cat", "val"];
  return element(
    "ser",
    setting("idx", index),
    setting("order", index),
    element("tx", cellsXml(references.get(y)?.heading, [y.name])),
    appearanceXml(series),
    data.dataLabels && !target ? labelsXml(series) : "",
    element(across, cellsXml(references.get(x)?.values, x.values, x.code)),
    element(up, cellsXml(references.get(y)?.values, y.values, y.code)),
    kind === "line" || kind === "scatter" ? setting("smooth", 0) : "",
  );
}

/** The series of one kind on one axis. */
function plotXml({ kind, axis, stacked }: PlannedSeries, series: string, { horizontal }: ChartData): string {
  const axes = AXIS_IDS[axis].map((id) => setting("axId", id)).join("");
  const body = setting("varyColors", Number(isRound(kind))) + series;
  const grouping = (apart: string) => setting("grouping", stacked ? "stacked" : apart);
  switch (kind) {
    case "bar": {
      const spacing = setting("gapWidth", 50) + setting("overlap", stacked ? 100 : 0);
      return element(
        "barChart",
        setting("barDir", horizontal ? "bar" : "col"),
        grouping("clustered"),
        body,
        spacing,
        axes,
      );
    }
    case "line":
      return element("lineChart", grouping("standard"), body, setting("marker", 1), axes);
    case "area":
      return element("areaChart", grouping("standard"), body, axes);
    case "scatter":
      return element("scatterChart", setting("scatterStyle", "lineMarker"), body, axes);
    case "pie":
      return element("pieChart", body, setting("firstSliceAng", 0));
    case "doughnut":
      return element("doughnutChart", body, setting("firstSliceAng", 0), setting("holeSize", 55));
  }
}

interface Axis {
  readonly id: number;
  readonly crossId: number;
  readonly side: "l" | "r" | "t" | "b";
  /** Undefined for an axis of categories. */
  readonly ticks: readonly Tick[] | undefined;
  readonly label: string | undefined;
  readonly hidden?: boolean;
  readonly reversed?: boolean;
  readonly gridlines?: boolean;
  /** Whether it stands at the far end of the axis that it crosses. */
  readonly atEnd?: boolean;
}

function titleXml(label: string | undefined, color: string): string {
  if (!label) return "";
  const text = `<a:bodyPr/><a:p>${font(color)}<a:r><a:t>${escapeXml(label)}</a:t></a:r></a:p>`;
  return element("title", element("tx", element("rich", text)), setting("overlay", 0));
}

function axisXml(axis: Axis, { kind }: ChartData, theme: Theme): string {
  const { ticks } = axis;
  const min = ticks?.[0]?.at ?? 0;
  const max = ticks?.at(-1)?.at ?? 0;
  const bounds = max > min ? setting("max", max) + setting("min", min) : "";
  const common = [
    setting("axId", axis.id),
    element("scaling", setting("orientation", axis.reversed ? "maxMin" : "minMax"), bounds),
    setting("delete", Number(axis.hidden ?? false)),
    setting("axPos", axis.side),
    axis.gridlines ? element("majorGridlines", element("spPr", line(theme.rule, 0.5))) : "",
    titleXml(axis.label, theme.muted),
    numberFormat((ticks && findCode(ticks)) ?? "General"),
    setting("majorTickMark", "none"),
    setting("minorTickMark", "none"),
    setting("tickLblPos", axis.atEnd ? "nextTo" : "low"),
    element("spPr", ticks ? NO_LINE : line(theme.muted, 0.5)),
    textStyle(theme.muted),
    setting("crossAx", axis.crossId),
    setting("crosses", axis.atEnd ? "max" : "autoZero"),
  ];
  if (!ticks) return element("catAx", ...common);
  const step = Math.max(0, ...ticks.slice(1).map(({ at }, index) => at - (ticks[index]?.at ?? at)));
  const between = setting("crossBetween", kind === "area" || kind === "scatter" ? "midCat" : "between");
  return element("valAx", ...common, between, step > 0 ? setting("majorUnit", Number(step.toPrecision(12))) : "");
}

function axesXml(name: AxisName, data: ChartData, theme: Theme): string {
  const { horizontal, kind, secondAxis } = data;
  const [acrossId, valuesId] = AXIS_IDS[name];
  const isSecond = name === "second";
  const across: Axis = {
    id: acrossId,
    crossId: valuesId,
    side: horizontal ? "l" : "b",
    ticks: kind === "scatter" ? data.xTicks : undefined,
    label: isSecond ? undefined : data.xLabel,
    hidden: isSecond,
    reversed: horizontal,
  };
  const sides = horizontal ? ({ first: "b", second: "t" } as const) : ({ first: "l", second: "r" } as const);
  const values: Axis = {
    id: valuesId,
    crossId: acrossId,
    side: sides[name],
    ticks: isSecond ? (secondAxis?.ticks ?? []) : data.yTicks,
    label: isSecond ? secondAxis?.label : data.yLabel,
    gridlines: !isSecond,
    // Categories that run downwards end at the bottom.
    atEnd: isSecond !== horizontal,
  };
  return axisXml(across, data, theme) + axisXml(values, data, theme);
}

/** Puts the chart's figures on their sheet, and returns the chart that refers to them. */
export function chartXml(data: ChartData, plan: readonly PlannedSeries[], sheet: ChartSheet, theme: Theme): string {
  const references = sheet.add([...new Set(plan.flatMap(({ x, y }) => [x, y]))]);
  const plotOf = ({ axis, kind }: PlannedSeries) => `${axis} ${kind}`;
  const plots = [...new Set(plan.map(plotOf))].sort().map((plot) => {
    const members = plan.filter((each) => plotOf(each) === plot);
    const series = members.map((each) => seriesXml(each, plan.indexOf(each), data, references));
    return plotXml(members[0] as PlannedSeries, series.join(""), data);
  });
  const round = plan.some(({ kind }) => isRound(kind));
  const used = (["first", "second"] as const).filter((name) => !round && plan.some(({ axis }) => axis === name));
  const legend = element("legend", setting("legendPos", round ? "r" : "t"), setting("overlay", 0));
  const chart = element(
    "chart",
    setting("autoTitleDeleted", 1),
    element("plotArea", "<c:layout/>", ...plots, ...used.map((name) => axesXml(name, data, theme))),
    data.legend.length > 0 ? legend : "",
    setting("plotVisOnly", 0),
    setting("dispBlanksAs", "gap"),
  );
  const frame = element("spPr", fill("#ffffff"), NO_LINE) + textStyle(theme.base.color);
  return `${XML_DECLARATION}<c:chartSpace xmlns:c="${CHART}" xmlns:a="${DRAWING}">${setting("roundedCorners", 0)}${chart}${frame}</c:chartSpace>`;
}
