// Where things stand on the page, as the Typst template counts: in points from its top left corner.
import type { Design } from "../../define/design/model.ts";
import type { Rectangle } from "../../layout/paper/box.ts";

/** To a hundredth of a point, which keeps the JSON short. */
export function round(points: number): number {
  return Math.round(points * 100) / 100;
}

/** The left edge on the page of something that is measured from the start of the line. */
export function leftEdge({ x, width }: Rectangle, { rightToLeft, report: { paper } }: Design): number {
  return rightToLeft ? paper.width - paper.margin.start - x - width : paper.margin.start + x;
}
