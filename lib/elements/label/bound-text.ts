// An author's text with placeholders, bound to a report. Labels, Markdown and HTML are all written from one.
import type { MessageFormatElement } from "@formatjs/icu-messageformat-parser";
import type { Shape } from "../../define/api/shape.ts";
import type { ComputedStyle } from "../../define/computed-style.ts";
import type { BindContext } from "../../define/design/element-definition.ts";
import { bindFormat, resolveConventions } from "../../define/design/values.ts";
import { append } from "../../format/direction.ts";
import { findPlaceholders, type ParsedLabel, writeMessage } from "../../format/message.ts";
import type { Evaluator } from "../../layout/evaluator.ts";
import type { FillContext } from "../../layout/fill-context.ts";
import type { TextRun } from "../../layout/rich-text.ts";
import type { Datum } from "../../value/datum.ts";
import { parseLabel } from "./dotted-names.ts";
import { resolvePlaceholder } from "./placeholder.ts";
import type { LabelOptions } from "./schema.ts";
import { bindSlot, fillSlot, type Slot, showSlot } from "./slot.ts";

/** A value's index between two noncharacters, which no author's text holds and no markup gives a meaning. */
const STAND_IN = /\ufdd1(\d+)\ufdd2/g;
const standIn = (index: number) => `\ufdd1${index}\ufdd2`;

export class BoundText {
  readonly #message: ParsedLabel;
  readonly #locale: string;
  readonly #slots = new Map<MessageFormatElement, Slot>();
  readonly #hasLooks: boolean;

  constructor(text: string, { values = {}, ...options }: LabelOptions<Shape>, context: BindContext) {
    const { binder, diagnostics } = context;
    const { locale, timeZone } = resolveConventions(binder, options);
    this.#locale = locale;
    this.#message = parseLabel(binder.translate(text, locale));
    for (const [placeholder, { name, format }] of findPlaceholders(this.#message, binder.report.formats)) {
      diagnostics.attempt(() => {
        const given = Object.hasOwn(values, name) ? values[name] : undefined;
        const source = typeof given === "function" ? binder.factory.expression(given) : given;
        const defaults = { locale, timeZone, format };
        const slot = source
          ? bindSlot(source, defaults, context)
          : { shown: bindFormat(resolvePlaceholder(name, context), defaults, context) };
        this.#slots.set(placeholder, slot);
      });
    }
    this.#hasLooks = [...this.#slots.values()].some(({ look }) => look);
  }

  #write(evaluator: Evaluator, show: (slot: Slot, datum: Datum) => string): string {
    const slotAt = (placeholder: MessageFormatElement) => this.#slots.get(placeholder) as Slot;
    return writeMessage(this.#message, this.#locale, {
      read: (placeholder) => evaluator.datum(slotAt(placeholder).shown.ref),
      show: (placeholder, datum) => show(slotAt(placeholder), datum),
    });
  }

  /** The text with its values in it. Undefined if one of them has a look of its own. */
  writePlain(evaluator: Evaluator): string | undefined {
    if (this.#hasLooks) return undefined;
    let isColored = false;
    const written = this.#write(evaluator, (slot, datum) => {
      const { text, color, background } = showSlot(slot, datum, evaluator);
      isColored ||= Boolean(color || background);
      return text;
    });
    return isColored ? undefined : written;
  }

  /** The text with a stand-in for each value, so that it can be parsed as markup while the values stay text. */
  writeWithStandIns(fill: FillContext, style: ComputedStyle): { text: string; values: TextRun[] } {
    const values: TextRun[] = [];
    const text = this.#write(fill.evaluator, (slot, datum) => {
      values.push(fillSlot(slot, datum, fill, style));
      return standIn(values.length - 1);
    });
    return { text, values };
  }
}

/** Puts values in the place of their stand-ins. Each has the format of the run around it beneath its own. */
export function insertValues(runs: readonly TextRun[], values: readonly TextRun[]): TextRun[] {
  let written = "";
  return runs.flatMap((run) =>
    run.text.split(STAND_IN).flatMap((piece, index) => {
      const value = index % 2 === 1 ? values[Number(piece)] : undefined;
      const text = value ? append(written, value.text).slice(written.length) : piece;
      written += text;
      return text ? { ...run, ...value, text } : [];
    }),
  );
}

/** A value that begins an address is taken as one. Any other is encoded, so that it cannot change where the link leads. */
export function insertInAddress(address: string, values: readonly TextRun[]): string {
  return address.replace(STAND_IN, (_, index: string, offset: number) => {
    const text = values[Number(index)]?.text ?? "";
    return offset === 0 ? text : encodeURIComponent(text.toWellFormed()).replaceAll("%40", "@");
  });
}
