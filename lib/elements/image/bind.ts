// Makes a cell's content of a picture that is fixed, or that is read from each row.
import type { PerRow, Shape } from "../../define/api/shape.ts";
import type { Binder } from "../../define/design/binder.ts";
import type { DynamicContent, Fit, ValueRef } from "../../define/design/model.ts";
import { toCallback } from "../../define/design/styled.ts";
import { type Picture, parsePicture, requireImage } from "../../define/picture.ts";
import { NO_CONTENT } from "../../layout/compose.ts";
import type { Evaluator } from "../../layout/evaluator.ts";
import { toNative } from "../../value/datum.ts";

export interface ImageSettings {
  /** In points. */
  readonly width?: number;
  readonly height?: number;
  readonly fit?: Fit;
  readonly alt?: PerRow<Shape, string>;
}

function readPicture(ref: ValueRef, evaluator: Evaluator): Picture | undefined {
  const bytes = toNative(evaluator.datum(ref));
  if (bytes === null) return undefined;
  if (!(bytes instanceof Uint8Array)) throw new Error("An image must be given as bytes.");
  return requireImage(parsePicture(bytes));
}

export function bindImage(source: Picture | ValueRef, settings: ImageSettings, binder: Binder): DynamicContent {
  const { width, height, fit = "fit" } = settings;
  if (!("from" in source)) requireImage(source);
  const altText = toCallback(typeof settings.alt === "string" ? binder.translate(settings.alt) : settings.alt);
  return {
    kind: "dynamic",
    width,
    layOut({ evaluator }) {
      const alt = altText?.(evaluator.context) || undefined;
      const picture = "from" in source ? readPicture(source, evaluator) : source;
      return picture ? { kind: "image", picture, width, height, fit, alt } : NO_CONTENT;
    },
  };
}
