"use client";

// Draws a chart as wide as its frame, and again whenever that changes.
import { type ReactElement, useEffect, useState } from "react";
import { Chart } from "../../../lib/charts/chart.tsx";
import { chartAtWidth, type FluidChart } from "../../../lib/charts/fluid.ts";
import { SCREEN_SCALE } from "../../../lib/render/html/css.ts";

export function LiveChart({ chart, frame }: { chart: FluidChart; frame: Element }): ReactElement | undefined {
  const [pixels, setPixels] = useState(frame.clientWidth);
  useEffect(() => {
    // A frame in a folded group has no width, and keeps its picture.
    const observer = new ResizeObserver(() => frame.clientWidth > 0 && setPixels(frame.clientWidth));
    observer.observe(frame);
    return () => observer.disconnect();
  }, [frame]);
  return pixels > 0 ? <Chart chart={chartAtWidth(chart, Math.floor(pixels / SCREEN_SCALE))} interactive /> : undefined;
}
