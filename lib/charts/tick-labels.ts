// Shortens, wraps, slants or drops the labels of an axis where they would collide.
import type { ChartData, Tick } from "../layout/chart-data.ts";
import { SLANT_DEGREES, TICK_LINE_HEIGHT } from "./fitted.ts";
import type { Ruler } from "./ruler.ts";
import { CHART_TRAITS } from "./traits.ts";

/** The usual space between labels, in points. */
export const GAP = 6;

export const MAX_TICK_WIDTH = 110;

const MAX_TICK_LINES = 3;

const SLANT_RADIANS = (SLANT_DEGREES * Math.PI) / 180;

/** Blanks the labels that would run into the one before, at an even rhythm where the ticks are evenly spaced. */
export function thinLabels(ticks: readonly Tick[], length: number, needed: number): Tick[] {
  const positions = ticks.map(({ at }) => at);
  const scale = length / (Math.max(...positions) - Math.min(...positions) || 1);
  let last = Number.NEGATIVE_INFINITY;
  return ticks.map(({ at, text }) => {
    if (Math.abs(at - last) * scale < needed) return { at, text: "" };
    last = at;
    return { at, text };
  });
}

export function truncateLabels(ticks: readonly Tick[], maxWidth: number, ruler: Ruler): Tick[] {
  return ticks.map(({ at, text }) => ({ at, text: ruler.truncate(text, maxWidth) }));
}

function wrapLabel(text: string, maxWidth: number, ruler: Ruler): string[] {
  const lines: string[] = [];
  for (const word of text.trim().split(/\s+/)) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && ruler.width(joined) <= maxWidth) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines;
}

/** The labels with line breaks in them, or undefined if one of them would still be too wide or too tall. */
function wrapLabels(ticks: readonly Tick[], maxWidth: number, ruler: Ruler): Tick[] | undefined {
  const wrapped = ticks.flatMap(({ at, text }) => {
    const lines = wrapLabel(text, maxWidth, ruler);
    const fits = lines.length <= MAX_TICK_LINES && lines.every((line) => ruler.width(line) <= maxWidth);
    return fits ? { at, text: lines.join("\n") } : [];
  });
  return wrapped.length === ticks.length ? wrapped : undefined;
}

/** How the labels along the bottom of a plot are set. Lengths are in points. */
interface BottomLabels {
  /** The labels with line breaks, if that is how they fit. */
  readonly wrapped?: Tick[] | undefined;
  readonly slanted: boolean;
  readonly maxWidth: number;
  readonly height: number;
  /** How far apart they must stand. Those that are closer are left out. */
  readonly spacing: number;
  /** How far the first one reaches to the left of the plot. */
  readonly leftOverhang: number;
}

/** `pitch` is the room for each label, and `tickWidth` the width of the widest. */
export function fitBottomLabels(
  { kind, height }: ChartData,
  ticks: readonly Tick[],
  { pitch, tickWidth, skippable }: { pitch: number; tickWidth: number; skippable: boolean },
  ruler: Ruler,
): BottomLabels {
  const upright = { slanted: false, maxWidth: pitch - 3, height: ruler.size, spacing: 0, leftOverhang: 0 };
  if (skippable) return { ...upright, maxWidth: MAX_TICK_WIDTH, spacing: tickWidth + GAP };
  if (tickWidth <= upright.maxWidth) return upright;

  const wrapped = CHART_TRAITS[kind].wrapsLabels ? wrapLabels(ticks, upright.maxWidth, ruler) : undefined;
  if (wrapped) {
    const extraLines = Math.max(0, ...wrapped.map(({ text }) => text.split("\n").length - 1));
    return { ...upright, wrapped, height: ruler.size * (1 + extraLines * TICK_LINE_HEIGHT) };
  }

  const maxWidth = Math.min(tickWidth, height * 0.45);
  const firstWidth = Math.min(maxWidth, ruler.width(ticks[0]?.text ?? ""));
  return {
    slanted: true,
    maxWidth,
    height: ruler.size + maxWidth * Math.sin(SLANT_RADIANS),
    spacing: ruler.size * 1.4,
    leftOverhang: firstWidth * Math.cos(SLANT_RADIANS) - pitch / 2,
  };
}
