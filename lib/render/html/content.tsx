// Draws a text, an image or a chart as HTML, inside the element of its cell.
import type { ReactElement, ReactNode } from "react";
import type { ComputedStyle } from "../../define/computed-style.ts";
import { type Cell, type Image, lineLimit, type Text } from "../../layout/band.ts";
import type { ChartData } from "../../layout/chart-data.ts";
import { isInline } from "../../layout/rich-text.ts";
import { withSoftHyphens } from "../../layout/type/hyphenate.ts";
import { cssLength, SCREEN_SCALE } from "./css.ts";
import type { BandContext } from "./draw-context.ts";
import { withLink } from "./link.tsx";
import { drawBlocks } from "./rich-text.tsx";

const OBJECT_FIT = { fit: "contain", fill: "cover", stretch: "fill" };

/** The longest that a turned line is in a band of no stated height, in points. */
const MAX_TURNED_LENGTH = 400;

function turnedCss({ style }: Cell, { band }: BandContext): string {
  const length = band.rule.height ?? MAX_TURNED_LENGTH;
  const size = `inline-size:max-content;max-inline-size:${cssLength(length)};`;
  const upwards = style.rotate === -90 ? "rotate:180deg;" : "";
  return `display:inline-block;vertical-align:top;writing-mode:vertical-rl;text-orientation:sideways;text-align:start;${size}${upwards}`;
}

function clampCss(cell: Cell, { numeric }: Text, { band }: BandContext): string {
  const maxLines = numeric ? Number.POSITIVE_INFINITY : lineLimit(band, cell);
  if (!Number.isFinite(maxLines)) return "";
  return `display:-webkit-box;-webkit-box-orient:vertical;-webkit-line-clamp:${maxLines};overflow:hidden;`;
}

export function drawText(cell: Cell, content: Text, context: BandContext): ReactNode {
  const { text, blocks, rightToLeft } = cell.style.hyphenate ? withSoftHyphens(content, context.view.locale) : content;
  const { view, styles, band, heading, isFound } = context;
  const isHighlighted = band.line !== undefined && Boolean(isFound?.(cell));
  let shown: ReactNode = isHighlighted ? <mark>{text}</mark> : text;
  if (blocks) shown = drawBlocks(cell, blocks, isHighlighted, context);
  // Links cannot be nested, so rich text links each of its runs.
  const link = blocks ? undefined : cell.link;
  const css = cell.style.rotate ? turnedCss(cell, context) : clampCss(cell, content, context);
  const changesDirection = rightToLeft !== view.rightToLeft;
  if (!css && !changesDirection && cell !== heading) return withLink(shown, link);

  const Tag = cell === heading && (!blocks || isInline(blocks)) ? "h2" : "div";
  const direction = rightToLeft ? "rtl" : "ltr";
  return withLink(
    <Tag dir={changesDirection ? direction : undefined} className={styles.classFor(css)}>
      {shown}
    </Tag>,
    link,
  );
}

function imageWidthCss({ picture, width, height, fit }: Image): string {
  if (width !== undefined) return cssLength(width);
  if (height === undefined) return cssLength(picture.width);
  return fit === "fit" ? "auto" : "100%";
}

function sizeCss(width: number, height: number): string {
  return `width:${cssLength(width)};height:${cssLength(height)};`;
}

export function drawImage(image: Image, { styles }: BandContext): ReactElement {
  const { picture, width, height, fit, alt } = image;
  const source = `data:${picture.mediaType};base64,${Buffer.from(picture.bytes).toString("base64")}`;
  const drawWith = (css: string) => <img src={source} alt={alt ?? ""} className={styles.classFor(css)} />;
  if (fit === "none") {
    const frameSize = sizeCss(width ?? picture.width, height ?? picture.height);
    const frame = `display:inline-grid;vertical-align:top;place-content:center;overflow:hidden;max-width:100%;${frameSize}`;
    return (
      <span className={styles.classFor(frame)}>
        {drawWith(`${sizeCss(picture.width, picture.height)}max-width:none!important;`)}
      </span>
    );
  }
  const heightCss = height === undefined ? "auto" : cssLength(height);
  return drawWith(`width:${imageWidthCss(image)};height:${heightCss};object-fit:${OBJECT_FIT[fit]};`);
}

/** A chart is drawn in points, as for paper, and CSS enlarges it like everything else on the sheet. */
export function drawChartFrame(
  data: ChartData,
  width: number,
  style: ComputedStyle,
  context: BandContext,
): ReactElement {
  const chart = context.view.fit(data, width, style);
  const hasLinks = chart.series.some(({ marks }) => marks.some((mark) => mark.link));
  return (
    // biome-ignore lint/a11y/useAriaPropsSupportedByRole: both roles take a label
    <div
      role={hasLinks ? "group" : "img"}
      aria-label={chart.alt}
      className={context.styles.classFor(`height:${chart.height * SCREEN_SCALE}px;`)}
    >
      <div dir="ltr" className="gb-chart">
        {context.drawChart(chart, style)}
      </div>
    </div>
  );
}
