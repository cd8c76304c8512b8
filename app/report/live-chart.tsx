"use client";

import dynamic from "next/dynamic";
import type { ReactElement } from "react";
import type { FittedChart } from "../../lib/charts/fitted.ts";

// Recharts is fetched only by a page that has a chart.
const Chart = dynamic(async () => (await import("../../lib/charts/chart.tsx")).Chart, { ssr: false });

export function LiveChart({ chart }: { chart: FittedChart }): ReactElement {
  return <Chart chart={chart} live />;
}
