// `b.markdown` and `b.html`: rich text, from an author's text with placeholders or from the data.
import { memo } from "../../cache/memo.ts";
import type { Element } from "../../define/api/elements.ts";
import type { Context, Shape } from "../../define/api/shape.ts";
import { type ComputedStyle, toLogicalAlign } from "../../define/computed-style.ts";
import {
  type BindContext,
  describeElement,
  type ElementDefinition,
  isElement,
  parseOptions,
} from "../../define/design/element-definition.ts";
import type { DynamicContent } from "../../define/design/model.ts";
import { resolveConventions } from "../../define/design/values.ts";
import { quote } from "../../errors/hints.ts";
import { beginsRightToLeft } from "../../format/direction.ts";
import type { FillContext } from "../../layout/fill-context.ts";
import { blockText, type TextBlock, type TextRun } from "../../layout/rich-text.ts";
import { BoundText, insertInAddress, insertValues } from "../label/bound-text.ts";
import { LABEL_OPTIONS, type LabelOptions } from "../label/schema.ts";
import { bindSlot, linkFormat, showSlot } from "../label/slot.ts";
import { type ParsedBlock, parseHtml } from "./parse-html.ts";
import { parseMarkdown } from "./parse-markdown.ts";

/** A text with placeholders; or an element or a callback whose value is the markup. */
type MarkupSource<S extends Shape> = string | Element | ((context: Context<S>) => string | null | undefined);

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    markdown: { source: unknown };
    html: { source: unknown };
  }
  interface ElementFactory<S extends Shape> {
    /** Rich text from Markdown: a text with placeholders as in a label, `b.field("terms")`, or a callback. */
    markdown(source: MarkupSource<S>, options?: LabelOptions<S>): Element;
    /** Rich text from HTML, as web editors store it. Nothing in it is run or loaded. */
    html(source: MarkupSource<S>, options?: LabelOptions<S>): Element;
  }
}

type Parser = (markup: string) => readonly ParsedBlock[];

/** Gives the markup for a cell. Markup from the data has no placeholders, and so no values. */
type MarkupReader = (fill: FillContext, style: ComputedStyle) => { text: string; values?: readonly TextRun[] };

function bindSource(source: unknown, options: LabelOptions<Shape>, context: BindContext): MarkupReader {
  if (typeof source === "string") {
    const boundText = new BoundText(source, options, context);
    return (fill, style) => boundText.writeWithStandIns(fill, style);
  }
  const { binder } = context;
  const element = typeof source === "function" ? binder.factory.expression(source as () => unknown) : source;
  if (!isElement(element, binder))
    throw new Error(`give it a text, a callback or an element such as b.field("terms"), not ${quote(source)}.`);
  if (options.values) throw new Error("values need a text with placeholders. Markup from the data has none.");
  const slot = bindSlot(element, { locale: options.locale, timeZone: options.timeZone }, context);
  if (slot.look) {
    const name = describeElement(element, binder);
    throw new Error(`style, link, visible and roles belong on the rich text itself, not on ${name}.`);
  }
  return ({ evaluator }) => ({ text: showSlot(slot, evaluator.datum(slot.shown.ref), evaluator).text });
}

function finishBlock(block: ParsedBlock, runs: TextRun[], style: ComputedStyle, fill: FillContext): TextBlock {
  const { design } = fill.evaluator.run;
  const rightToLeft = block.rightToLeft ?? beginsRightToLeft(blockText({ runs })) ?? design.rightToLeft;
  // A paragraph that runs against the report's direction starts from its own side.
  const ownSide = rightToLeft !== design.rightToLeft && !style.align ? "end" : undefined;
  return { ...block, runs, rightToLeft, align: toLogicalAlign(block.align, design) ?? ownSide };
}

function bindMarkup(element: Element<"markdown" | "html">, parse: Parser, context: BindContext): DynamicContent {
  const options = parseOptions(LABEL_OPTIONS, element, context);
  const read = bindSource(element.source, options, context);
  const { locale } = resolveConventions(context.binder, options);
  // An author's text is the same for most rows, since its values are put in after it is parsed.
  const parseOnce = memo(parse, 20);
  return {
    kind: "dynamic",
    layOut(fill, style, place) {
      const { text, values } = read(fill, style);
      const blocks = parseOnce(text).map((block) => {
        const linked = block.runs.map(({ link, ...run }) => {
          const address = link && values ? insertInAddress(link, values) : link;
          return { ...run, ...linkFormat(address, place, fill) };
        });
        return finishBlock(block, values ? insertValues(linked, values) : linked, style, fill);
      });
      return { ...fill.richText(blocks), locale };
    },
  };
}

export const markdown: ElementDefinition<"markdown"> = {
  methods: { markdown: (source, options = {}) => ({ kind: "markdown", source, options }) },
  bind: (element, context) => bindMarkup(element, parseMarkdown, context),
};

export const html: ElementDefinition<"html"> = {
  methods: { html: (source, options = {}) => ({ kind: "html", source, options }) },
  bind: (element, context) => bindMarkup(element, parseHtml, context),
};
