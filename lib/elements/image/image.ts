// `b.image` and `b.logo`: a picture from a file, a field or a function, or the theme's logo.
import * as v from "valibot";
import type { Element, ElementOptions } from "../../define/api/elements.ts";
import type { Context, FieldName, PerRow, Shape } from "../../define/api/shape.ts";
import type { Length } from "../../define/api/style.ts";
import type { Binder } from "../../define/design/binder.ts";
import { describeCall, type ElementDefinition, parseOptions } from "../../define/design/element-definition.ts";
import type { Callback, ValueRef } from "../../define/design/model.ts";
import { CELL_ENTRIES, deferred, LENGTH, LINK } from "../../define/design/schema.ts";
import type { Picture } from "../../define/picture.ts";
import { choice, type EntriesFor, optionsOf } from "../../schema/options.ts";
import { bindImage } from "./bind.ts";

export interface ImageOptions<S extends Shape> extends ElementOptions<S> {
  /** The width of the image's box. Default: the cell's. */
  width?: Length;
  /** The height of the image's box. Default: what its proportions give; 30 points for a logo without a width. */
  height?: Length;
  /** `fit` shows it whole, `fill` crops it, `stretch` distorts it, `none` keeps its own size. Default: `fit`. */
  fit?: "fit" | "fill" | "stretch" | "none";
  /** A description for readers who cannot see it. Without one, it counts as decoration. */
  alt?: PerRow<S, string>;
}

interface ImageField<S extends Shape> {
  /** The field that holds the bytes of each row's image. Null leaves the cell empty. */
  field: FieldName<S>;
}

declare module "../../define/api/elements.ts" {
  interface ElementKinds {
    image: { source: string | { field: string } | Callback };
    logo: object;
  }
  interface ElementFactory<S extends Shape> {
    /** A file in the project, or a `bytea` value: PNG, JPEG, GIF, WebP or SVG. */
    image(
      source: string | ImageField<S> | ((context: Context<S>) => Uint8Array | null),
      options?: ImageOptions<S>,
    ): Element;
    /** The theme's logo, if it has one. */
    logo(options?: ImageOptions<S>): Element;
  }
}

const OPTIONS = optionsOf({
  ...CELL_ENTRIES,
  width: v.optional(LENGTH),
  height: v.optional(LENGTH),
  fit: v.optional(choice(["fit", "fill", "stretch", "none"], "fit")),
  alt: deferred<PerRow<Shape, string>>(),
  link: LINK,
} satisfies EntriesFor<ImageOptions<Shape>>);

/** For a logo that is given no size. */
const LOGO_HEIGHT = 30;

function resolveSource({ source }: Element<"image">, binder: Binder): Picture | ValueRef {
  if (typeof source === "string") return binder.report.projectContext.readPicture(source);
  if (typeof source === "function") return { from: "callback", compute: source };
  const { index, kind } = binder.field(source?.field);
  if (kind && kind !== "bytes") throw new Error(`an image needs a bytea field, and this one is of kind ${kind}.`);
  return { from: "field", index };
}

export const image: ElementDefinition<"image"> = {
  methods: { image: (source, options = {}) => ({ kind: "image", source, options }) },
  describe: ({ source }) => describeCall("image", source),
  bind(element, context) {
    const options = parseOptions(OPTIONS, element, context);
    return bindImage(resolveSource(element, context.binder), options, context.binder);
  },
};

export const logo: ElementDefinition<"logo"> = {
  methods: { logo: (options = {}) => ({ kind: "logo", options }) },
  bind(element, context) {
    const options = parseOptions(OPTIONS, element, context);
    const picture = context.binder.report.theme.logo;
    if (!picture) return { kind: "empty", height: 0 };
    const hasSize = options.width !== undefined || options.height !== undefined;
    return bindImage(picture, hasSize ? options : { ...options, height: LOGO_HEIGHT }, context.binder);
  },
};
