import { Fragment, type ReactElement } from "react";
import type { Band } from "../../layout/band.ts";
import { drawColumns, type Tools } from "./cells.tsx";
import { StyleSheet, textCss } from "./css.ts";
import { drawSection, type Section, sectionsOf } from "./sections.tsx";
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
      {view.columns && drawColumns(view.widthsOf(view.columns, view.width), view.width, styles)}
      {children}
    </table>
  );
}

/** Bands as one continuous sheet. Only its charts need a script. */
export function Sheet({
  bands,
  prefix,
  ...tools
}: { bands: readonly Band[]; prefix?: string } & Omit<Tools, "styles">): ReactElement {
  const { view } = tools;
  const styles = new StyleSheet(prefix);
  const sections = [...sectionsOf(bands, view)].filter((section) => section !== undefined);
  const draw = (some: Section[]) => (
    <>
      {some.map((section, index) => (
        <Fragment key={index}>{drawSection(section, { ...tools, styles })}</Fragment>
      ))}
    </>
  );
  const start = sections.findIndex(({ tag }) => tag !== "div");
  const end = sections.findLastIndex(({ tag }) => tag !== "div") + 1;
  const children = (
    <>
      {draw(sections.slice(0, Math.max(0, start)))}
      {start >= 0 && drawMainTable({ view, styles, children: draw(sections.slice(start, end)) })}
      {draw(sections.slice(end))}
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
