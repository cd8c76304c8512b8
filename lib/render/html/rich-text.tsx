// Draws blocks of rich text as HTML. Every element is made here, and none comes from the markup that was parsed.

import { createElement, Fragment, type ReactNode } from "react";
import type { Cell } from "../../layout/band.ts";
import {
  type BlockTree,
  INDENT,
  isInline,
  listMarker,
  nestBlocks,
  runStyle,
  spaceBefore,
  type TextBlock,
  type TextRun,
} from "../../layout/rich-text.ts";
import { isBold } from "../plain-style.ts";
import { textAlign } from "./cell-css.ts";
import { cssLength, textCss } from "./css.ts";
import type { BandContext } from "./draw-context.ts";
import { withLink } from "./link.tsx";

/** The page and the report's title have the first two levels of heading. */
const HEADING_OFFSET = 2;

function drawRun(run: TextRun, block: TextBlock, cell: Cell, { styles, view }: BandContext): ReactNode {
  const style = runStyle(cell.style, block, run);
  let node: ReactNode = run.text;
  if (run.strike) node = <s>{node}</s>;
  if (run.underline && !run.link) node = <u>{node}</u>;
  if (run.italic) node = <em>{node}</em>;
  if (style !== runStyle(cell.style, block)) {
    const background = style.background ? `background:${style.background};` : "";
    // A raised or lowered run must not make its line taller.
    const css = textCss(style, view.families) + background + (run.script ? "line-height:0;" : "");
    const emphasis = isBold(run) ? "strong" : "span";
    const tag = run.script ? { super: "sup", sub: "sub" }[run.script] : emphasis;
    node = createElement(tag, { className: styles.classFor(css) }, node);
    // An underline has the colour of its link, not of what is inside.
    if (run.link) return withLink(node, run.link, styles.classFor(`color:${style.color};`));
  }
  return withLink(node, run.link ?? cell.link);
}

/** `isFound` highlights the text, for a search. */
export function drawBlocks(
  cell: Cell,
  blocks: readonly TextBlock[],
  isFound: boolean,
  context: BandContext,
): ReactNode {
  const { styles, view } = context;
  const { size } = cell.style;
  const blockAt = (index: unknown) => blocks[index as number] as TextBlock;
  const direction = (block: TextBlock) => (block.rightToLeft ? "rtl" : "ltr");

  function drawRuns(block: TextBlock): ReactNode {
    const runs = block.runs.map((run, index) => <Fragment key={index}>{drawRun(run, block, cell, context)}</Fragment>);
    if (runs.length === 0) return <br />;
    return isFound ? <mark>{runs}</mark> : runs;
  }

  function drawBlock(index: number): ReactNode {
    const block = blockAt(index);
    const Tag = block.heading ? (`h${Math.min(6, block.heading + HEADING_OFFSET)}` as "h3") : "p";
    const css = [
      `margin:${cssLength(spaceBefore(block, blocks[index - 1]) * size)} 0 0;max-width:none;`,
      textCss(runStyle(cell.style, block), view.families),
      block.quoted ? `padding-inline-start:${cssLength(INDENT * size)};` : "",
      block.align ? `text-align:${textAlign(block.align, view.rightToLeft)};` : "",
    ];
    return (
      <Tag key={index} dir={direction(block)} className={styles.classFor(css.join(""))}>
        {drawRuns(block)}
      </Tag>
    );
  }

  function drawTree(tree: BlockTree): ReactNode[] {
    return tree.map((node, position) => {
      if (typeof node === "number") return drawBlock(node);
      const firsts = node.items.map(([first]) => blockAt(first));
      const List = node.ordered ? "ol" : "ul";
      const longest = firsts.reduce((most, block) => Math.max(most, listMarker(block).length), 0);
      const indent = `min(20%,${cssLength(size * Math.max(INDENT, 0.3 + 0.6 * longest))})`;
      const marker = node.ordered ? "decimal" : `"${listMarker(firsts[0] as TextBlock)}  "`;
      const css = `margin:0;padding:0;padding-inline-start:${indent};list-style-type:${marker};`;
      return (
        <List key={`list ${position}`} dir={direction(firsts[0] as TextBlock)} className={styles.classFor(css)}>
          {node.items.map((item, index) => (
            <li key={index} value={firsts[index]?.item?.number}>
              {drawTree(item)}
            </li>
          ))}
        </List>
      );
    });
  }

  return isInline(blocks) ? drawRuns(blockAt(0)) : drawTree(nestBlocks(blocks));
}
