"use client";

// Shows the report's HTML from the server, and adds its charts and group buttons in the browser.
import dynamic from "next/dynamic";
import { type CSSProperties, type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import { createPortal } from "react-dom";
import type { SheetScreen } from "../../../lib/portal/views/sheet.tsx";
import { cssLength } from "../../../lib/render/html/css.ts";
import { useTranslate } from "../../i18n-provider.tsx";
import { addGroupToggles } from "./group-toggles.ts";

// Recharts is fetched only by a page that has a chart.
const LiveChart = dynamic(async () => (await import("./live-chart.tsx")).LiveChart, { ssr: false });

type Props = Pick<SheetScreen, "html" | "charts" | "width" | "fills" | "flow">;

export function Paper({ html, charts, width, fills, flow }: Props): ReactElement {
  const translate = useTranslate();
  const sheet = useRef<HTMLDivElement>(null);
  const [slots, setSlots] = useState<readonly HTMLElement[]>([]);
  const markup = useMemo(() => ({ __html: html }), [html]);
  useEffect(() => {
    if (!sheet.current || !markup) return;
    setSlots([...sheet.current.querySelectorAll<HTMLElement>("[data-chart]")]);
    return addGroupToggles(sheet.current, (name) => translate("Rows of {name}", { name }));
  }, [markup, translate]);
  const style = { maxWidth: fills ? undefined : width, "--flow-width": flow && cssLength(flow.width) } as CSSProperties;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls on a narrow screen, which a keyboard must be able to do
    <section className="paper" aria-label={translate("Report")} tabIndex={0}>
      <div
        ref={sheet}
        style={style}
        data-flow={flow?.direction}
        data-document={fills ? undefined : ""}
        // biome-ignore lint/security/noDangerouslySetInnerHtml: React wrote it, on the server
        dangerouslySetInnerHTML={markup}
      />
      {slots.map((slot, index) => {
        const chart = charts[Number(slot.dataset.chart)];
        const frame = slot.closest(".gb-chart")?.parentElement;
        return chart && frame && createPortal(<LiveChart chart={chart} frame={frame} />, slot, index);
      })}
    </section>
  );
}
