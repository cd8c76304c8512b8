// Fills a band at one position in a run: decides what is visible, formats each value, and computes each cell's style.
import { weakMemo } from "../cache/memo.ts";
import type { RowPosition } from "../compute/replay.ts";
import { NO_ROW } from "../compute/run-row.ts";
import { hasRole } from "../define/access.ts";
import { applyPatch, type ComputedStyle, inheritStyle, type StylePatch } from "../define/computed-style.ts";
import type { BandRule, CellRule, Design, DisplayValue, GridRule, Styled } from "../define/design/model.ts";
import { isGreenbarError } from "../errors/greenbar-error.ts";
import { amountsContent, linkAmounts } from "./amounts-content.ts";
import { type Band, type Cell, type Content, type Grid, isBlank, type Text } from "./band.ts";
import { NO_CONTENT } from "./compose.ts";
import type { LayoutContext } from "./context.ts";
import type { Evaluator } from "./evaluator.ts";
import type { FillContext } from "./fill-context.ts";
import { withIndicators } from "./indicators.ts";
import { markIfCut } from "./limit-mark.ts";
import { resolveLink } from "./link.ts";
import type { TextBlock } from "./rich-text.ts";
import { findBounds } from "./scale-bounds.ts";
import { richContent, textContent, valueContent, withColors, withNote } from "./text.ts";
import { indentTreeLine, treeLineStyle } from "./tree-band.ts";

const FAILED_STYLE: StylePatch = { color: "#b3261e", weight: 700 };
const HIDDEN_STYLE: StylePatch = {};

/** The styles of a grid's cells before any callback changes them, which are the same for row after row. */
const fixedStyles = weakMemo(({ cells }: GridRule) =>
  weakMemo((parent: ComputedStyle) => cells.map(({ style }) => inheritStyle(parent, style))),
);

class BandFiller implements FillContext {
  readonly evaluator: Evaluator;
  readonly layout: LayoutContext;
  readonly #band: BandRule;
  /** Added to the first text, and then cleared. */
  #suffix: string;

  constructor(band: BandRule, evaluator: Evaluator, layout: LayoutContext, suffix: string) {
    this.#band = band;
    this.evaluator = evaluator;
    this.layout = layout;
    this.#suffix = suffix;
  }

  /** Undefined if the band or cell is hidden. */
  style(rule: Styled, parent: ComputedStyle): ComputedStyle | undefined {
    return this.#styleHere(rule, inheritStyle(parent, rule.style));
  }

  #styleHere({ roles, visible, restyle }: Styled, fixed: ComputedStyle): ComputedStyle | undefined {
    const { evaluator } = this;
    if (roles && !hasRole(evaluator.run.user, roles)) return undefined;
    if (visible && !visible(evaluator.context)) return undefined;
    return restyle ? applyPatch(fixed, restyle(evaluator.context)) : fixed;
  }

  grid(rule: GridRule, parent: ComputedStyle): Grid {
    const styles = fixedStyles(rule)(parent);
    return {
      columns: rule.columns,
      rows: rule.rows,
      rowGutter: rule.rowGutter,
      table: rule.table,
      cells: rule.cells.map((cell, index) => this.#cell(cell, parent, styles[index] as ComputedStyle)),
    };
  }

  text(text: string): Text {
    return this.#withSuffix(textContent(text, false, this.evaluator.run.design.rightToLeft));
  }

  richText(blocks: readonly TextBlock[]): Text {
    return this.#withSuffix(richContent(blocks, this.evaluator.run.design.rightToLeft));
  }

  #cell(rule: CellRule, parent: ComputedStyle, fixed: ComputedStyle): Cell {
    const { evaluator } = this;
    const { column, row, span, rowSpan, place, hideRepeats, at } = rule;
    let style: ComputedStyle | undefined;
    let content = NO_CONTENT;
    let link: string | undefined;
    let pageReads = evaluator.pageReads;
    try {
      style = this.#styleHere(rule, fixed);
      // A style that reads the page does not make the content depend on it.
      pageReads = evaluator.pageReads;
      if (style) {
        content = this.#content(rule, style);
        if (rule.style.rotate && (content.kind === "image" || content.kind === "chart"))
          throw new Error("rotate turns only text, not an image, a barcode or a chart.");
        if (content.kind === "text") style = withColors(style, content.value?.formatted);
        if (rule.link) link = resolveLink(rule.link(evaluator.context), place, this.layout);
        if (link && rule.content.kind === "value") content = linkAmounts(content, link);
      }
    } catch (error) {
      // Reading the row of a report that has none is no failure: the cell stays empty.
      if (error !== NO_ROW) {
        // A cell inside this one has failed, and is already named in the error.
        if (isGreenbarError(error) && error.code === "cell-failed") throw error;
        this.layout.problems.fail(place, evaluator.position.runRow?.index, error);
        style = applyPatch(fixed, FAILED_STYLE);
        content = this.text("#ERROR");
      }
    }
    style ??= inheritStyle(parent, HIDDEN_STYLE);
    const isNumber = content.kind === "text" && content.numeric;
    const align = style.align ?? rule.align ?? (isNumber ? evaluator.run.design.numberAlign : "start");
    const paged = evaluator.pageReads > pageReads;
    const cell = { column, row, span, rowSpan, place, style, align, content, link, paged, hideRepeats, at };
    return this.#withIndicators(cell, rule, parent);
  }

  #withIndicators(cell: Cell, rule: CellRule, { background }: ComputedStyle): Cell {
    const { indicators } = rule;
    if (!indicators || isBlank(cell)) return cell;
    const { accent } = this.evaluator.run.design.report.theme;
    const hasScale = indicators.dataBar || indicators.colorScale;
    const bounds = hasScale ? findBounds(this.#band, rule, this.evaluator) : undefined;
    return withIndicators(cell, indicators, { bounds, accent, background });
  }

  #withSuffix(content: Text): Text {
    if (!this.#suffix || !content.text) return content;
    const noted = withNote(content, this.#suffix, this.evaluator.run.design.rightToLeft);
    this.#suffix = "";
    return noted;
  }

  #amounts(shown: DisplayValue, { place, align }: CellRule, style: ComputedStyle): Content {
    const { numberAlign } = this.evaluator.run.design;
    const content = amountsContent(this.evaluator, shown, { place, style, align: style.align ?? align ?? numberAlign });
    return content.kind === "text" ? this.#withSuffix(content) : content;
  }

  #content(cell: CellRule, style: ComputedStyle): Content {
    const { content: rule, place } = cell;
    switch (rule.kind) {
      case "value":
        if (rule.shown.currencySplit) return this.#amounts(rule.shown, cell, style);
        return this.#withSuffix(valueContent(this.evaluator, rule.shown));
      case "dynamic":
        return rule.layOut(this, style, place);
      case "grid":
        return { kind: "grid", grid: this.grid(rule.grid, style) };
      case "empty":
      case "line":
        return rule;
    }
  }
}

export interface FillOptions {
  /** Whether it is one of the detail rows that get the theme's stripe. */
  readonly striped?: boolean;
  /** Whether it repeats a header from an earlier page. */
  readonly repeated?: boolean;
}

function isFirstRepeatingGroupHeader(rule: BandRule, { bands }: Design): boolean {
  return rule === bands.find(({ kind, level, repeat }) => repeat && kind === "groupHeader" && level === rule.level);
}

/** Whether a group is the second, the fourth and so on within the group around it. */
function isAlternateGroup(level: number, { groups }: RowPosition): boolean {
  const index = (groups[level]?.ended[level] ?? 0) - (groups[level - 1]?.ended[level] ?? 0);
  return index % 2 === 1;
}

/** A band's cells at the evaluator's position, or undefined if the band is not shown there. */
export function fillBand(
  rule: BandRule,
  evaluator: Evaluator,
  layout: LayoutContext,
  { striped = false, repeated = false }: FillOptions = {},
): Band | undefined {
  const { design } = evaluator.run;
  const { base, stripe } = design.report.theme;
  const isContinued = repeated && isFirstRepeatingGroupHeader(rule, design);
  const filler = new BandFiller(rule, evaluator, layout, isContinued ? design.translate("(continued)") : "");
  let style: ComputedStyle | undefined;
  try {
    style = filler.style(rule, base);
  } catch (error) {
    // Hiding the band could lose a row, so it is shown, and marked.
    style = inheritStyle(base, rule.style);
    if (error !== NO_ROW) {
      layout.problems.fail(rule.place, evaluator.position.runRow?.index, error);
      style = applyPatch(style, FAILED_STYLE);
    }
  }
  if (!style) return undefined;
  const { treeLine } = evaluator.position;
  if (treeLine) style = applyPatch(style, treeLineStyle(treeLine, design));
  const isStriped = rule.asRow ? isAlternateGroup(rule.level, evaluator.position) : striped;
  if (isStriped && stripe && !style.background) style = withColors(style, { background: stripe });
  let grid = filler.grid(rule.grid, style);
  if (treeLine) grid = indentTreeLine(grid, treeLine, rule, design);
  if (rule.canShrink && grid.cells.every(isBlank)) return undefined;
  const band = { rule, style, grid, repeated, position: evaluator.position };
  return evaluator.run.limited ? markIfCut(band, evaluator) : band;
}
