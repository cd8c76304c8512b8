// What an element is given when it lays out its content for one band.
import type { ComputedStyle } from "../define/computed-style.ts";
import type { Content, Text } from "./band.ts";
import type { LayoutContext } from "./context.ts";
import type { Evaluator } from "./evaluator.ts";
import type { TextBlock } from "./rich-text.ts";

export interface FillContext {
  /** Reads values at the band's position in the run. */
  readonly evaluator: Evaluator;
  readonly layout: LayoutContext;
  /** A text as content. The first text of a repeated group header gets "(continued)" after it. */
  text(text: string): Text;
  /** The same for rich text. */
  richText(blocks: readonly TextBlock[]): Text;
}

// Declared here because define/ comes before layout/, and cannot name these types.
declare module "../define/design/model.ts" {
  interface DynamicContent {
    /** `style` is the cell's, and `place` names the cell in messages. An error that is thrown fails the cell. */
    layOut(context: FillContext, style: ComputedStyle, place: string): Content;
  }
}
