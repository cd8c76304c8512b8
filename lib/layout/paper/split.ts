// Cuts a box in two where a band has to go on over a page break. No line of text or picture is cut through.

import type { NewPage } from "../../define/api/group-schema.ts";
import { EPSILON } from "../lengths.ts";
import type { Box, BoxItem, ForcedBreak, Rectangle, Shape, TableExtent } from "./box.ts";

/** Kept clear between the text and a cut. */
const MARGIN = 2;
/** How much room may be given up to cut between rows rather than through one. */
const ROW_EDGE_REACH = 60;

/** Headers of groups that would reach further down than this are not repeated, or they would crowd out the rows. */
const MAX_REPEATED_HEIGHT = 120;

const bottom = ({ y, height }: Rectangle) => y + height;
const lowestEdge = (items: readonly Rectangle[]) => items.reduce((most, item) => Math.max(most, bottom(item)), 0);
const translate = <T extends Rectangle>(items: readonly T[], by: number) =>
  items.map((item) => ({ ...item, y: item.y + by }));

/** The parts of shapes between two heights. A horizontal rule on the edge is kept whole. */
function clip(shapes: readonly Shape[], from: number, to: number): Shape[] {
  return shapes.flatMap((shape) => {
    const middle = shape.y + shape.height / 2;
    if (shape.isRule && shape.width > shape.height)
      return middle >= from - EPSILON && middle <= to + EPSILON ? shape : [];
    const y = Math.max(shape.y, from);
    const height = Math.min(bottom(shape), to) - y;
    return height > EPSILON ? { ...shape, y, height } : [];
  });
}

function findCleanCut({ rowEdges, tables, items }: Box, room: number): number {
  const cutsContent = (edge: number) => items.some((item) => item.y < edge - EPSILON && bottom(item) > edge + EPSILON);
  const near = rowEdges.filter((edge) => edge <= room && edge > room - ROW_EDGE_REACH).sort((a, b) => b - a);
  const cut = near.find((edge) => !cutsContent(edge)) ?? room;
  // A table's header is not left behind without a row.
  const stranded = tables.find(
    (table) =>
      cut > table.y &&
      cut < bottom(table) &&
      !items.some((item) => item.y >= table.y + table.headerHeight - EPSILON && bottom(item) <= cut + EPSILON),
  );
  return stranded?.y ?? cut;
}

/** The lowest clean cut that goes through none of the stretches that are to be kept whole. */
function chooseCut(box: Box, room: number): number {
  let cut = findCleanCut(box, room);
  for (;;) {
    const broken = box.keeps.find(({ y, height }) => cut > y + EPSILON && cut < y + height - EPSILON);
    if (!broken) return cut;
    cut = findCleanCut(box, broken.y);
  }
}

/** The header of a table, moved to `top`. */
function copyTableHeader(box: Box, table: TableExtent, top: number): { items: BoxItem[]; shapes: Shape[] } {
  const inside = ({ x, width }: Rectangle) => x >= table.x - 1 && x + width <= table.x + table.width + 1;
  const end = table.y + table.headerHeight;
  return {
    items: translate(
      box.items.filter((item) => inside(item) && item.y >= table.y - EPSILON && bottom(item) <= end + EPSILON),
      top - table.y,
    ),
    shapes: translate(clip(box.shapes.filter(inside), table.y, end), top - table.y),
  };
}

/** The tables and groups that are open at a height, each with where its header goes: below those of the ones around it. */
function findOpenTables({ tables }: Box, at: number): { table: TableExtent; top: number }[] {
  const open: { table: TableExtent; top: number }[] = [];
  for (const table of tables) {
    if (at < table.y + table.headerHeight - EPSILON || at >= bottom(table) - EPSILON) continue;
    const around = open.findLast(({ table: { x, width } }) => x < table.x + table.width - 1 && table.x < x + width - 1);
    const top = around ? around.top + around.table.headerHeight : 0;
    if (top === 0 || top + table.headerHeight <= MAX_REPEATED_HEIGHT) open.push({ table, top });
  }
  return open;
}

function buildRemainder(box: Box, items: readonly BoxItem[], cut: number): Box {
  const firstTop = items.reduce((least, { y }) => Math.min(least, y), Number.POSITIVE_INFINITY);
  const contentTop = firstTop - MARGIN;
  // Blank space is not carried over to the top of a page.
  const visibleTop = [...box.shapes, ...box.tables].reduce(
    (least, { y }) => (y >= cut - 1 ? Math.min(least, y) : least),
    contentTop,
  );
  const cutsThroughRow = firstTop < cut + MARGIN && !box.rowEdges.includes(cut);
  const from = Math.max(0, cutsThroughRow ? contentTop : Math.max(cut, visibleTop));
  const open = findOpenTables(box, from);
  const headers = open.map(({ table, top }) => copyTableHeader(box, table, top));
  const shift = Math.max(0, ...open.map(({ table, top }) => top + table.headerHeight)) - from;
  const continuedTables = open.map(({ table, top }) => ({ ...table, y: top, height: bottom(table) + shift - top }));
  const laterTables = box.tables.filter(({ y }) => y >= from - EPSILON);
  return {
    height: box.height + shift,
    items: [...headers.flatMap((header) => header.items), ...translate(items, shift)],
    shapes: [...headers.flatMap((header) => header.shapes), ...translate(clip(box.shapes, from, box.height), shift)],
    rowEdges: box.rowEdges.filter((edge) => edge > from).map((edge) => edge + shift),
    tables: [...continuedTables, ...translate(laterTables, shift)],
    keeps: box.keeps.filter(({ y }) => y >= from - EPSILON).map((keep) => ({ ...keep, y: keep.y + shift })),
    breaks: box.breaks.filter(({ y }) => y > cut + EPSILON).map((each) => ({ ...each, y: each.y + shift })),
  };
}

export interface Split {
  readonly first: Box;
  /** Undefined if only blank space is left. */
  readonly rest: Box | undefined;
  /** Set if the box itself asked for the break. */
  readonly newPage?: NewPage;
}

function cutBox(box: Box, cut: number, room: number, allowBlank: boolean): Split | undefined {
  const above = box.items.filter((item) => bottom(item) <= cut + EPSILON);
  const below = box.items.filter((item) => bottom(item) > cut + EPSILON);
  if (room <= 0 || (above.length === 0 && !allowBlank)) return undefined;
  const keepTop = (height: number): Box => ({
    height,
    items: above,
    shapes: clip(box.shapes, 0, height),
    rowEdges: [],
    tables: [],
    keeps: [],
    breaks: [],
    pinned: box.pinned,
  });
  if (below.length === 0) return { first: keepTop(Math.min(room, box.height)), rest: undefined };
  const rest = buildRemainder(box, below, cut);
  // A rest that is no shorter would be split again on every page, without end.
  if (rest.height >= box.height - 1) return undefined;
  const height = box.rowEdges.includes(cut) ? cut : Math.min(cut, lowestEdge(above) + MARGIN);
  return { first: keepTop(height), rest };
}

export function findFirstForcedBreak({ breaks }: Box): ForcedBreak | undefined {
  return breaks.toSorted((a, b) => a.y - b.y)[0];
}

/**
 * The part of a box that fits the room, and the rest. Undefined if nothing fits. With `force` it cuts through what was
 * to be kept whole, and the first part may be blank, for a box that begins with more space than a page has.
 */
export function splitBox(box: Box, room: number, force = false): Split | undefined {
  const forced = findFirstForcedBreak(box);
  if (forced && forced.y <= room + EPSILON) {
    const split = cutBox(box, forced.y, room, true);
    if (split) return { ...split, newPage: forced.odd ? "odd" : true };
  }
  const split = cutBox(box, chooseCut(box, room), room, false);
  return split ?? (force ? cutBox(box, findCleanCut(box, room), room, true) : undefined);
}
