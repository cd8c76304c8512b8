// `b.barcode`: a QR code, Code 128 or EAN-13. It expands to `bars`, which is the picture, with the value as a text below.
import * as v from "valibot";
import type { Element, ElementOptions } from "../../define/api/elements.ts";
import type { Context, FieldName, PerRow, Shape } from "../../define/api/shape.ts";
import type { Length, Style } from "../../define/api/style.ts";
import type { Binder } from "../../define/design/binder.ts";
import { type ElementDefinition, parseOptions } from "../../define/design/element-definition.ts";
import type { Callback } from "../../define/design/model.ts";
import { CELL_ENTRIES, deferred, LENGTH, LINK, OPTIONAL_FLAG } from "../../define/design/schema.ts";
import { toCallback } from "../../define/design/styled.ts";
import { bindValue } from "../../define/design/values.ts";
import { NO_CONTENT } from "../../layout/compose.ts";
import { choice, type EntriesFor, optionsOf } from "../../schema/options.ts";
import { parse } from "../../schema/parse.ts";
import { plainText } from "../../value/plain.ts";
import { encodeBarcode, type Symbology } from "./encode.ts";

export interface BarcodeOptions<S extends Shape> extends ElementOptions<S> {
  /** Its width, with the blank margin that scanners need. Default: 72 points for a QR code, else 130. */
  width?: Length;
  /** Its height, without the text below. Default: the width for a QR code, else 32 points. */
  height?: Length;
  /** Prints the value below it. Default: true, except for a QR code. */
  text?: boolean;
  /** A description for readers who cannot see it. Default: the value. */
  alt?: PerRow<S, string>;
}

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    barcode: { symbology: Symbology; value: string | Callback };
    bars: { symbology: Symbology; value: Element; width: number; height: number; alt: Callback<string> | undefined };
  }
  interface ElementFactory<S extends Shape> {
    /** A QR code, Code 128 or EAN-13 of a field or a callback. Null or an empty text draws nothing. */
    barcode(
      kind: "qr" | "code128" | "ean13",
      value: FieldName<S> | ((context: Context<S>) => string | null),
      options?: BarcodeOptions<S>,
    ): Element;
  }
}

const SYMBOLOGY = choice<Symbology>(["qr", "code128", "ean13"], "kind of barcode");

const OPTIONS = optionsOf({
  ...CELL_ENTRIES,
  width: v.optional(LENGTH),
  height: v.optional(LENGTH),
  text: OPTIONAL_FLAG,
  alt: deferred<PerRow<Shape, string>>(),
  link: LINK,
} satisfies EntriesFor<BarcodeOptions<Shape>>);

/** The value as it is encoded, with no separators or other formatting. */
function valueElement({ value }: Element<"barcode">, { factory: b }: Binder, style?: Style): Element {
  const options = { format: { custom: String }, style };
  return typeof value === "string" ? b.field(value, options) : b.expression(value, options);
}

export const barcode: ElementDefinition<"barcode"> = {
  methods: { barcode: (symbology, value, options = {}) => ({ kind: "barcode", symbology, value, options }) },
  expand(element, context) {
    const { binder } = context;
    const symbology = parse(SYMBOLOGY, element.symbology);
    const isSquare = symbology === "qr";
    const {
      text = !isSquare,
      width = isSquare ? 72 : 130,
      height = isSquare ? width : 32,
      alt,
      link,
      ...cellOptions
    } = parseOptions(OPTIONS, element, context);
    const value = valueElement(element, binder);
    const picture: Element = { kind: "bars", symbology, value, width, height, alt: toCallback(alt), options: { link } };
    if (!text) return { ...picture, options: { ...cellOptions, link } };

    const b = binder.factory;
    const fontSize = binder.report.theme.sizes.small;
    const caption = valueElement(element, binder, { fontSize, fontWeight: "normal", textAlign: "center" });
    const captioned = b.grid([picture, caption], { columns: [width], inset: 0, gutter: 1 });
    return b.stack([captioned], { ...cellOptions, inset: { top: 2, bottom: 2, start: 4, end: 4 } });
  },
};

export const bars: ElementDefinition<"bars"> = {
  methods: {},
  bind({ symbology, value, width, height, alt }, context) {
    const { ref } = bindValue(value, context);
    const fit = symbology === "qr" ? "fit" : "stretch";
    return {
      kind: "dynamic",
      width,
      layOut({ evaluator }) {
        const text = plainText(evaluator.datum(ref));
        if (text === "") return NO_CONTENT;
        const picture = encodeBarcode(symbology, text);
        return { kind: "image", picture, width, height, fit, alt: alt?.(evaluator.context) ?? text };
      },
    };
  },
};
