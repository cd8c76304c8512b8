// Adds a data bar, the colour of a scale or a trend mark to a filled cell.
import type { ColorScaleRule, DataBarRule, Indicators } from "../define/design/indicator-rules.ts";
import { BLACK, mixColors, readableOn, WHITE } from "../value/color-mix.ts";
import type { Cell, DataBar } from "./band.ts";
import { type Bounds, toMagnitude } from "./scale-bounds.ts";
import { withColors } from "./text.ts";

export const TREND_MARKS = { up: "▲ ", down: "▼ " } as const;

const GREEN = "#1a6b3c";
const RED = "#b3261e";
/** How much of a colour is in a bar, and in the ends of the default colour scale. */
const BAR_TINT = 0.24;
const SCALE_TINT = 0.36;
/** Each colour is a style of its own in HTML and in Excel, so a scale has only this many between two of its colours. */
const SCALE_STEPS = 32;

export interface IndicatorContext {
  /** Undefined for a cell without a scale. */
  readonly bounds: Bounds | undefined;
  readonly accent: string;
  /** The background of the band. */
  readonly background: string | null | undefined;
}

/** Where a value lies between two others, from 0 to 1. */
function fractionOf(value: number, from: number, to: number): number {
  if (to <= from) return value > from ? 1 : 0;
  return Math.min(1, Math.max(0, (value - from) / (to - from)));
}

function layOutBar(value: number, rule: DataBarRule, bounds: Bounds, accent: string, textColor: string): DataBar {
  const min = rule.min ?? Math.min(0, bounds.min);
  const max = rule.max ?? Math.max(0, bounds.max);
  const zero = fractionOf(0, min, max);
  const tip = fractionOf(value, min, max);
  // Light text needs a dark bar.
  const base = readableOn(textColor, WHITE) === WHITE ? WHITE : BLACK;
  return {
    start: Math.min(zero, tip),
    end: Math.max(zero, tip),
    negative: value < 0,
    scale: {
      min,
      max,
      color: mixColors(base, rule.color ?? accent, BAR_TINT),
      negativeColor: mixColors(base, rule.negativeColor ?? RED, BAR_TINT),
    },
  };
}

function mixInSteps(from: string, to: string, fraction: number): string {
  return mixColors(from, to, Math.round(fraction * SCALE_STEPS) / SCALE_STEPS);
}

function scaleColor(value: number, rule: ColorScaleRule, bounds: Bounds, accent: string): string {
  const { min = bounds.min, max = bounds.max } = rule;
  if (!rule.colors) {
    // A loss and a gain of the same size get the same strength.
    const strength = min < 0 ? fractionOf(Math.abs(value), 0, Math.max(-min, max)) : fractionOf(value, min, max);
    return mixInSteps(WHITE, mixColors(WHITE, value < 0 ? RED : accent, SCALE_TINT), strength);
  }
  const [first, second, third] = rule.colors as [string, string, string?];
  if (!third) return mixInSteps(first, second, fractionOf(value, min, max));
  const { midpoint = (min + max) / 2 } = rule;
  if (value < midpoint) return mixInSteps(first, second, fractionOf(value, Math.min(min, value), midpoint));
  return mixInSteps(second, third, fractionOf(value, midpoint, max));
}

/** A cell that shows no finite number is left as it is. */
export function withIndicators(cell: Cell, indicators: Indicators, context: IndicatorContext): Cell {
  if (cell.content.kind === "grid") {
    // A total over several currencies has a cell for each.
    const cells = cell.content.grid.cells.map((amount) => withIndicators(amount, indicators, context));
    return { ...cell, content: { kind: "grid", grid: { ...cell.content.grid, cells } } };
  }
  if (cell.content.kind !== "text") return cell;
  let { content } = cell;
  const value = toMagnitude(content.value?.datum);
  // A bar or a colour would give away what a format's mask hides.
  if (value === undefined || content.value?.shown.format.mask !== undefined) return cell;

  const { dataBar, colorScale, trend } = indicators;
  const { bounds, accent } = context;
  let { color } = cell.style;
  if (trend && value !== 0) {
    const direction = value > 0 ? "up" : "down";
    content = { ...content, text: TREND_MARKS[direction] + content.text, trend: direction };
    if (trend.good !== "neither") color = direction === trend.good ? GREEN : RED;
  }
  if (dataBar && bounds) content = { ...content, bar: layOutBar(value, dataBar, bounds, accent, cell.style.color) };
  const background = colorScale && bounds && scaleColor(value, colorScale, bounds, accent);
  if (!background && color === cell.style.color) return { ...cell, content };
  const behind = background ?? cell.style.background ?? context.background ?? WHITE;
  return { ...cell, content, style: withColors(cell.style, { color: readableOn(behind, color), background }) };
}
