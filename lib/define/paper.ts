// The paper that a report is printed on.
import type { Backgrounds } from "./background.ts";
import type { Side } from "./length.ts";

/** A page's size and margins, in points, and what is drawn under it. */
export interface Paper extends Backgrounds {
  readonly width: number;
  readonly height: number;
  readonly margin: Readonly<Record<Side, number>>;
  /** Whether even pages swap the start and end margins. */
  readonly mirrorMargins: boolean;
  /** The room inside the margins. */
  readonly innerWidth: number;
  readonly innerHeight: number;
}
