// The size of a watermark, which runs across the page from corner to corner.
import type { Report } from "../define/report.ts";

/** How much of the diagonal inside the margins it takes. */
const DIAGONAL_SHARE = 0.7;
/** A short text is set no larger than this share of the page's shorter side. */
const MAX_SIZE_SHARE = 0.2;

/** The font size in points, for a text that is so many ems wide. */
export function watermarkSize(widthInEms: number, { width, height, innerWidth, innerHeight }: Report["paper"]): number {
  const fitting = (DIAGONAL_SHARE * Math.hypot(innerWidth, innerHeight)) / widthInEms;
  return Math.min(fitting, MAX_SIZE_SHARE * Math.min(width, height));
}
