import { NO_ROW } from "../compute/entry.ts";
import type { BandRule, CellRule, ContentRule, GridRule, Shown, Styled } from "../define/design/model.ts";
import { type Look, type LookPatch, lookInside, patched } from "../define/look.ts";
import { pictureOf } from "../define/picture.ts";
import { quote } from "../errors.ts";
import { formatterFor, NO_FORMAT } from "../format/formatter.ts";
import { writeMessage } from "../format/message.ts";
import { BUILT_IN_FORMATS } from "../format/spec.ts";
import { memo } from "../memo.ts";
import { type Datum, nativeOf } from "../value/datum.ts";
import { isNumber } from "../value/kind.ts";
import { type Band, type Cell, type Content, type Grid, isBlank, type Text } from "./band.ts";
import type { Notes } from "./notes.ts";
import type { Reader } from "./reader.ts";

const NOTHING: Content = { kind: "empty", height: 0 };
const FAILED: LookPatch = { color: "#b3261e", weight: 700 };
const colors = memo((key: string): LookPatch => {
  const [color, background] = key.split(" ");
  return { ...(color && { color }), ...(background && { background }) };
}, 500);

export const RIGHT_TO_LEFT: RegExp = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

export function textContent(text: string, figure: boolean, rightToLeft: boolean, datum?: Datum): Text {
  if (!rightToLeft && !RIGHT_TO_LEFT.test(text)) return { kind: "text", text, figure, rightToLeft, datum };
  // A formatted number or date is written for its locale's direction, whatever letter comes first in it.
  const first = figure ? undefined : /[\p{L}\u200e\u200f]/u.exec(text)?.[0];
  return {
    kind: "text",
    text,
    figure,
    rightToLeft: first ? first === "\u200f" || RIGHT_TO_LEFT.test(first) : rightToLeft,
    datum,
  };
}

/** Fills in one band's cells. */
class Filler {
  readonly #reader: Reader;
  readonly #notes: Notes;
  /** Added to the first text, and then cleared. */
  #addition: string;
  /** Set by a format's condition, for the cell being filled. */
  #highlight: LookPatch | undefined;

  constructor(reader: Reader, notes: Notes, addition: string) {
    this.#reader = reader;
    this.#notes = notes;
    this.#addition = addition;
  }

  /** Undefined if it is hidden. */
  look({ visible, look, restyle }: Styled, parent: Look): Look | undefined {
    if (visible && !visible(this.#reader.context)) return undefined;
    return restyle ? patched(lookInside(parent, look), restyle(this.#reader.context)) : lookInside(parent, look);
  }

  grid(rule: GridRule, parent: Look): Grid {
    return {
      columns: rule.columns,
      rows: rule.rows,
      rowGutter: rule.rowGutter,
      table: rule.table,
      cells: rule.cells.map((cell) => this.#cell(cell, parent)),
    };
  }

  #cell(rule: CellRule, parent: Look): Cell {
    const reader = this.#reader;
    const { column, row, span, rowSpan, place } = rule;
    let look: Look | undefined;
    let content = NOTHING;
    let link: string | undefined;
    let pageReads = reader.pageReads;
    try {
      look = this.look(rule, parent);
      pageReads = reader.pageReads;
      if (look) content = this.#content(rule.content, look);
      if (look && this.#highlight) look = patched(look, this.#highlight);
      if (look && rule.link) link = this.#link(rule.link(reader.context), place);
    } catch (error) {
      if (error !== NO_ROW) {
        // A failure inside a container has been thrown as the report's already.
        if (rule.content.kind === "grid" && look) throw error;
        this.#notes.fail(place, reader.spot.entry?.index, error);
        look = patched(lookInside(parent, rule.look), FAILED);
        content = this.#text("#ERROR");
      }
    }
    this.#highlight = undefined;
    look ??= lookInside(parent, HIDDEN);
    const align =
      look.align ?? rule.align ?? (content.kind === "text" && content.figure ? reader.run.design.numberAlign : "start");
    return { column, row, span, rowSpan, place, look, align, content, link, paged: reader.pageReads > pageReads };
  }

  #link(address: string | null | undefined, place: string): string | undefined {
    if (!address) return undefined;
    const url = URL.canParse(address) ? new URL(address) : undefined;
    if (url && /^(https?|mailto|tel):$/.test(url.protocol)) return url.href;
    this.#notes.warn(`${place}: ${quote(address)} is not an http, https, mailto or tel address, so it is not linked.`);
    return undefined;
  }

  #text(text: string, figure = false, datum?: Datum): Text {
    const { rightToLeft } = this.#reader.run.design;
    if (!this.#addition || !text) return textContent(text, figure, rightToLeft, datum);
    const longer = `${text} ${this.#addition}`;
    this.#addition = "";
    return textContent(longer, false, rightToLeft);
  }

  #value(shown: Shown): Text {
    const datum = this.#reader.datum(shown.source);
    const { text, color = "", background = "" } = this.#reader.show(shown, datum);
    if (color || background) this.#highlight = colors(`${color} ${background}`);
    return this.#text(text, datum !== null && (shown.numeric ?? isNumber(datum.kind)) && datum.kind !== "list", datum);
  }

  #parameters(): Content {
    const reader = this.#reader;
    const { design, parameters } = reader.run;
    const shown = parameters.questions
      .filter(({ answers }) => answers.length > 0)
      .map((question) => {
        const { label, kind } = question.parameter;
        const formatter = formatterFor(kind === "integer" ? BUILT_IN_FORMATS.plain : NO_FORMAT, design.conventions);
        return `${design.translate(label)}: ${reader.showAnswers(question, formatter)}`;
      });
    return shown.length > 0 ? this.#text(shown.join("  ·  ")) : NOTHING;
  }

  #image(rule: Extract<ContentRule, { kind: "image" }>): Content {
    const { picture } = rule;
    const alt = rule.alt?.(this.#reader.context) || undefined;
    if (!("from" in picture)) return { ...rule, picture, alt };
    const bytes = nativeOf(this.#reader.datum(picture));
    if (bytes === null) return NOTHING;
    if (!(bytes instanceof Uint8Array)) throw new Error("An image must be given as bytes.");
    return { ...rule, picture: pictureOf(bytes), alt };
  }

  #content(rule: ContentRule, look: Look): Content {
    const reader = this.#reader;
    switch (rule.kind) {
      case "value":
        return this.#value(rule.shown);
      case "literal":
        return this.#text(rule.text);
      case "label": {
        const slot = (element: Parameters<typeof rule.slots.get>[0]) => rule.slots.get(element) as Shown;
        return this.#text(
          writeMessage(rule.message, rule.locale, {
            read: (element) => reader.datum(slot(element).source),
            show: (element, datum) => reader.show(slot(element), datum).text,
          }),
        );
      }
      case "parameters":
        return this.#parameters();
      case "image":
        return this.#image(rule);
      case "grid":
        return { kind: "grid", grid: this.grid(rule.grid, look) };
      default:
        return rule;
    }
  }
}

const HIDDEN: LookPatch = {};

export interface FillOptions {
  readonly striped?: boolean;
  readonly repeated?: boolean;
}

/** A band's cells at the reader's spot, or undefined if the band is not shown there. */
export function fillBand(
  rule: BandRule,
  reader: Reader,
  notes: Notes,
  { striped = false, repeated = false }: FillOptions = {},
): Band | undefined {
  const { design } = reader.run;
  const { base, stripe } = design.report.palette;
  const first = design.bands.find(
    ({ kind, level, repeat }) => repeated && repeat && kind === "groupHeader" && level === rule.level,
  );
  const filler = new Filler(reader, notes, first === rule ? design.translate("(continued)") : "");
  let look: Look | undefined;
  try {
    look = filler.look(rule, base);
  } catch (error) {
    if (error !== NO_ROW) notes.fail(rule.place, reader.spot.entry?.index, error);
    // Hiding the band could lose a row, so it is shown, and marked.
    look = error === NO_ROW ? lookInside(base, rule.look) : patched(lookInside(base, rule.look), FAILED);
  }
  if (!look) return undefined;
  if (striped && stripe && !look.background) look = patched(look, colors(` ${stripe}`));
  const grid = filler.grid(rule.grid, look);
  return rule.canShrink && grid.cells.every(isBlank) ? undefined : { rule, look, grid, repeated };
}
