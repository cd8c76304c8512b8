// A workbook's styles.xml: each distinct font, fill, border and number format once, and the cell styles made of them.

import { weakMemo } from "../../cache/memo.ts";
import type { Align, ComputedStyle, Stroke } from "../../define/computed-style.ts";
import type { Design } from "../../define/design/model.ts";
import { CELL_PADDING } from "../../define/theme.ts";
import { Interner } from "../interner.ts";
import { XML_DECLARATION } from "../office-xml.ts";
import { BODY_SIZE, isBoldInSheet } from "./text-size.ts";
import { escapeXml, hexColor, SPREADSHEET } from "./xml.ts";

const FIRST_CUSTOM_FORMAT = 164;
/** Excel's own limits. */
const MAX_STYLES = 64_000;
const MAX_FONT_SIZE = 409;
const MAX_INDENT = 250;
/** The points of padding that one step of Excel's indent stands for. */
const INDENT_STEP = 12;
const LINK_COLOR = "#0563c1";

function colorXml(tag: string, hex: string): string {
  return `<${tag} rgb="FF${hexColor(hex)}"/>`;
}

/** The reader's machine has none of the report's fonts, so the body text is Excel's usual one, and sizes keep their ratio to it. */
export function fontProperties(style: ComputedStyle, baseSize: number): { emphasis: string; sizeAndColor: string } {
  const size = Math.min(MAX_FONT_SIZE, Math.max(1, Math.round((2 * BODY_SIZE * style.size) / baseSize) / 2));
  const bold = isBoldInSheet(style) ? "<b/>" : "";
  const italic = style.italic ? "<i/>" : "";
  return { emphasis: bold + italic, sizeAndColor: `<sz val="${size}"/>${colorXml("color", style.color)}` };
}

function fontXml(style: ComputedStyle, baseSize: number): string {
  const { emphasis, sizeAndColor } = fontProperties(style, baseSize);
  return `<font>${emphasis}${sizeAndColor}<name val="Calibri"/></font>`;
}

function sideXml(tag: string, stroke: Stroke | null): string {
  if (!stroke) return `<${tag}/>`;
  return `<${tag} style="${stroke.width > 1 ? "medium" : "thin"}">${colorXml("color", stroke.color)}</${tag}>`;
}

function borderXml(style: ComputedStyle, band: ComputedStyle): string {
  const sides =
    sideXml("left", style.borderStart) +
    sideXml("right", style.borderEnd) +
    sideXml("top", style.borderTop ?? band.borderTop) +
    sideXml("bottom", style.borderBottom ?? band.borderBottom);
  return `<border>${sides}</border>`;
}

function horizontalAlignment(align: Align, rightToLeft: boolean): string {
  if (align === "center" || align === "justify") return align;
  return (align === "end") === rightToLeft ? "left" : "right";
}

/** The room that a cell has beyond the usual, on the side that its text is aligned to. */
export function indentSteps({ paddingStart, paddingEnd }: ComputedStyle, align: Align): number {
  if (align === "center" || align === "justify") return 0;
  const padding = align === "start" ? paddingStart : paddingEnd;
  const steps = Math.round((padding - (CELL_PADDING.paddingStart ?? 0)) / INDENT_STEP);
  return Math.max(0, Math.min(MAX_INDENT, steps));
}

function indentXml(style: ComputedStyle, align: Align): string {
  const steps = indentSteps(style, align);
  return steps > 0 ? ` indent="${steps}"` : "";
}

/** Excel counts up to 90 anticlockwise, and on from there clockwise. */
function rotationXml({ rotate }: ComputedStyle): string {
  if (!rotate) return "";
  return ` textRotation="${rotate < 0 ? 90 : 180}"`;
}

function listXml(tag: string, { items }: Interner<string>): string {
  return `<${tag} count="${items.length}">${items.join("")}</${tag}>`;
}

function intern(list: Interner<string>, item: string): number {
  return list.intern(item, item);
}

/** A list that starts with the entries that Excel expects. */
function createList(...defaults: string[]): Interner<string> {
  const list = new Interner<string>();
  for (const item of defaults) intern(list, item);
  return list;
}

const MAX_CACHED_CODES = 1000;
const ALIGN_SLOTS = { start: 0, end: 2, center: 4, justify: 6 };

/** By format code, the indexes for each alignment, without and with wrapping. It is read for every cell, so it builds no key. */
const createIndexCache = () =>
  weakMemo((_cell: ComputedStyle) => weakMemo((_band: ComputedStyle) => new Map<string, number[]>()));

/** A workbook's styles, gathered as its cells are written. */
export class Styles {
  #baseSize = BODY_SIZE;
  #rightToLeft = false;
  readonly #codes = createList();
  readonly #fonts = createList('<font><sz val="11"/><name val="Calibri"/></font>');
  readonly #fills = createList(
    '<fill><patternFill patternType="none"/></fill>',
    '<fill><patternFill patternType="gray125"/></fill>',
  );
  readonly #borders = createList("<border><left/><right/><top/><bottom/></border>");
  readonly #cells = createList('<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>');
  #indexCache = createIndexCache();

  /** The cells from here on are those of this report. Each part of a pack has its own direction and size of text. */
  setDesign({ report, rightToLeft }: Design): void {
    this.#baseSize = report.theme.base.size;
    this.#rightToLeft = rightToLeft;
    this.#indexCache = createIndexCache();
  }

  /** The index of a style that is like another, but blue and underlined. */
  asLink(styleIndex: number): number {
    const linked = (this.#cells.items[styleIndex] ?? "").replace(/(?<=fontId=")\d+/, (id) => {
      const font = this.#fonts.items[Number(id)] ?? "";
      const marked = font.replace("<sz", "<u/><sz").replace(/<color [^>]*>/, colorXml("color", LINK_COLOR));
      return String(intern(this.#fonts, marked));
    });
    return intern(this.#cells, linked);
  }

  /** The index of a cell's style. `band` is the style of the band around it, and `code` its number format. */
  indexFor(style: ComputedStyle, band: ComputedStyle, align: Align, code: string, wraps: boolean): number {
    const cache = this.#indexCache(style)(band);
    let indexes = cache.get(code);
    if (!indexes) {
      indexes = [];
      if (cache.size < MAX_CACHED_CODES) cache.set(code, indexes);
    }
    const slot = ALIGN_SLOTS[align] + Number(wraps);
    indexes[slot] ??= this.#add(style, band, align, code, wraps);
    return indexes[slot];
  }

  #fillIndex(background: ComputedStyle["background"]): number {
    const isTransparent = !background || /^#.{6}00$/.test(background);
    if (isTransparent) return 0;
    const color = colorXml("fgColor", background);
    return intern(this.#fills, `<fill><patternFill patternType="solid">${color}</patternFill></fill>`);
  }

  #add(style: ComputedStyle, band: ComputedStyle, align: Align, code: string, wraps: boolean): number {
    const format = code === "General" ? 0 : FIRST_CUSTOM_FORMAT + intern(this.#codes, code);
    if (this.#cells.items.length > MAX_STYLES) {
      // Near the limit, a new style keeps only its number format, without which a value would be misread.
      const plain = `<xf numFmtId="${format}" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>`;
      return intern(this.#cells, plain);
    }
    const font = intern(this.#fonts, fontXml(style, this.#baseSize));
    const fill = this.#fillIndex(style.background ?? band.background);
    const border = intern(this.#borders, borderXml(style, band));
    const horizontal = horizontalAlignment(align, this.#rightToLeft);
    const vertical = style.verticalAlign.replace("middle", "center");
    const wrap = wraps ? ' wrapText="1"' : "";
    const alignment = `<alignment horizontal="${horizontal}" vertical="${vertical}"${rotationXml(style)}${wrap}${indentXml(style, align)}/>`;
    const ids = `numFmtId="${format}" fontId="${font}" fillId="${fill}" borderId="${border}" xfId="0"`;
    return intern(
      this.#cells,
      `<xf ${ids} applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">${alignment}</xf>`,
    );
  }

  xml(): string {
    const formats = this.#codes.items.map(
      (code, index) => `<numFmt numFmtId="${FIRST_CUSTOM_FORMAT + index}" formatCode="${escapeXml(code)}"/>`,
    );
    const parts = [
      formats.length > 0 ? `<numFmts count="${formats.length}">${formats.join("")}</numFmts>` : "",
      listXml("fonts", this.#fonts),
      listXml("fills", this.#fills),
      listXml("borders", this.#borders),
      '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
      listXml("cellXfs", this.#cells),
      '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>',
    ];
    return `${XML_DECLARATION}<styleSheet xmlns="${SPREADSHEET}">${parts.join("")}</styleSheet>`;
  }
}
