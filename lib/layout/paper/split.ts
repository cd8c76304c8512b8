import type { Box, Mark, Rectangle, Shape, TableExtent } from "./box.ts";

const SLACK = 0.01;
/** Kept clear between the text and a cut. */
const MARGIN = 2;
/** How much room may be given up to cut between rows rather than through one. */
const SEAM_REACH = 60;

const bottom = ({ y, height }: Rectangle) => y + height;
const lowest = (items: readonly Rectangle[]) => items.reduce((most, item) => Math.max(most, bottom(item)), 0);
const moved = <T extends Rectangle>(items: readonly T[], by: number) =>
  items.map((item) => ({ ...item, y: item.y + by }));

/** The parts of shapes between two heights. A horizontal rule on the edge is kept whole. */
function clip(shapes: readonly Shape[], from: number, to: number): Shape[] {
  return shapes.flatMap((shape) => {
    const middle = shape.y + shape.height / 2;
    if (shape.rule && shape.width > shape.height) return middle >= from - SLACK && middle <= to + SLACK ? shape : [];
    const y = Math.max(shape.y, from);
    const height = Math.min(bottom(shape), to) - y;
    return height > SLACK ? { ...shape, y, height } : [];
  });
}

function chooseCut({ seams, tables, marks }: Box, room: number): number {
  const through = (seam: number) => marks.some((mark) => mark.y < seam - SLACK && bottom(mark) > seam + SLACK);
  const near = seams.filter((seam) => seam <= room && seam > room - SEAM_REACH).sort((a, b) => b - a);
  const cut = near.find((seam) => !through(seam)) ?? room;
  // A table's header is not left behind without a row.
  const stranded = tables.find(
    (table) =>
      cut > table.y &&
      cut < bottom(table) &&
      !marks.some((mark) => mark.y >= table.y + table.headerHeight - SLACK && bottom(mark) <= cut + SLACK),
  );
  return stranded?.y ?? cut;
}

function headerOf(box: Box, table: TableExtent): { marks: Mark[]; shapes: Shape[] } {
  const inside = ({ x, width }: Rectangle) => x >= table.x - 1 && x + width <= table.x + table.width + 1;
  const end = table.y + table.headerHeight;
  return {
    marks: moved(
      box.marks.filter((mark) => inside(mark) && mark.y >= table.y - SLACK && bottom(mark) <= end + SLACK),
      -table.y,
    ),
    shapes: moved(clip(box.shapes.filter(inside), table.y, end), -table.y),
  };
}

function remainder(box: Box, marks: readonly Mark[], cut: number): Box {
  const first = marks.reduce((least, { y }) => Math.min(least, y), Number.POSITIVE_INFINITY);
  // Blank space is not carried over to the top of a page.
  const begun = [...box.shapes, ...box.tables].reduce(
    (least, { y }) => (y >= cut - 1 ? Math.min(least, y) : least),
    first - MARGIN,
  );
  const from = Math.max(0, first < cut + MARGIN && !box.seams.includes(cut) ? first - MARGIN : Math.max(cut, begun));
  const table = box.tables.find((each) => from >= each.y + each.headerHeight - SLACK && from < bottom(each) - SLACK);
  const header = table ? headerOf(box, table) : { marks: [], shapes: [] };
  const shift = (table?.headerHeight ?? 0) - from;
  return {
    height: box.height + shift,
    marks: [...header.marks, ...moved(marks, shift)],
    shapes: [...header.shapes, ...moved(clip(box.shapes, from, box.height), shift)],
    seams: box.seams.filter((seam) => seam > from).map((seam) => seam + shift),
    tables: [
      ...(table ? [{ ...table, y: 0, height: bottom(table) + shift }] : []),
      ...moved(
        box.tables.filter(({ y }) => y >= from - SLACK),
        shift,
      ),
    ],
  };
}

/**
 * The part of a box that fits the room, and the rest; no rest if only blank space is left. Undefined if nothing fits.
 * `blankFirst` allows a first part without any content, for a box that begins with more space than a page has.
 */
export function split(box: Box, room: number, blankFirst = false): [Box, Box | undefined] | undefined {
  const cut = chooseCut(box, room);
  const above = box.marks.filter((mark) => bottom(mark) <= cut + SLACK);
  const below = box.marks.filter((mark) => bottom(mark) > cut + SLACK);
  if (room <= 0 || (above.length === 0 && !blankFirst)) return undefined;
  const height = below.length === 0 ? room : box.seams.includes(cut) ? cut : Math.min(cut, lowest(above) + MARGIN);
  const rest = below.length > 0 ? remainder(box, below, cut) : undefined;
  if (rest && rest.height >= box.height - 1) return undefined;
  return [{ height, marks: above, shapes: clip(box.shapes, 0, height), seams: [], tables: [] }, rest];
}
