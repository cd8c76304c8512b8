// The outer elements of a report in HTML, and the component that draws a list of bands inside them.
import { Fragment, type ReactElement } from "react";
import type { Band } from "../../layout/band.ts";
import { StyleSheet, textCss } from "./css.ts";
import type { DrawContext } from "./draw-context.ts";
import { drawColumns, drawScrollBox } from "./grid.tsx";
import { drawSection, type Section, splitIntoSections } from "./sections.tsx";
import type { SheetView } from "./view.ts";

interface FrameProps {
  readonly view: SheetView;
  readonly styles: StyleSheet;
  readonly children: ReactElement | ReactElement[] | string;
}

export function drawFrame({ view, styles, children }: FrameProps): ReactElement {
  return (
    <article
      className={`gb-sheet ${styles.classFor(textCss(view.base, view.families))}`}
      lang={view.locale}
      dir={view.rightToLeft ? "rtl" : "ltr"}
    >
      {children}
      {view.watermark && <div className="gb-watermark" data-text={view.watermark} />}
    </article>
  );
}

export function drawMainTable({ view, styles, children }: FrameProps): ReactElement {
  return (
    <table aria-label={view.title}>
      {view.columns && drawColumns(view.resolveWidths(view.columns, view.width), view.width, styles)}
      {children}
    </table>
  );
}

/** Bands as one continuous sheet. Only its charts need a script. */
export function Sheet({
  bands,
  prefix,
  ...context
}: { bands: readonly Band[]; prefix?: string } & Omit<DrawContext, "styles">): ReactElement {
  const { view } = context;
  const styles = new StyleSheet(prefix);
  const sections = [...splitIntoSections(bands, view)].filter((section) => section !== undefined);
  const draw = (part: Section[]) => (
    <>
      {part.map((section, index) => (
        <Fragment key={index}>{drawSection(section, { ...context, styles })}</Fragment>
      ))}
    </>
  );
  const tableStart = sections.findIndex(({ tag }) => tag !== "div");
  const tableEnd = sections.findLastIndex(({ tag }) => tag !== "div") + 1;
  const drawTable = () => {
    const table = drawMainTable({ view, styles, children: draw(sections.slice(tableStart, tableEnd)) });
    return context.fluid ? drawScrollBox(table, view.columns?.tracks.length ?? 1) : table;
  };
  const children = (
    <>
      {draw(sections.slice(0, Math.max(0, tableStart)))}
      {tableStart >= 0 && drawTable()}
      {draw(sections.slice(tableEnd))}
    </>
  );
  const frame = drawFrame({ view, styles, children });
  return (
    <>
      <style>{styles.toString()}</style>
      {frame}
    </>
  );
}
