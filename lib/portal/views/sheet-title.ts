// Takes out of a sheet what the page around it already says: the report's title, its parameters and the logo.
import type { Run } from "../../compute/run.ts";
import { type Band, type Cell, type Grid, isBlank } from "../../layout/band.ts";
import { describeParameters } from "../../layout/parameters.ts";

function withoutCells(grid: Grid, isUnwanted: (cell: Cell) => boolean): Grid {
  const cells = grid.cells.map((cell): Cell => {
    const { content } = cell;
    if (content.kind === "grid")
      return { ...cell, content: { ...content, grid: withoutCells(content.grid, isUnwanted) } };
    return isUnwanted(cell) ? { ...cell, content: { kind: "empty", height: 0 } } : cell;
  });
  return { ...grid, cells };
}

/** A band that says more than the page, such as the head of an invoice, loses only the title. */
export function withoutTitle(bands: readonly Band[], run: Run): readonly Band[] {
  const band = bands.find(({ rule }) => rule.kind === "title");
  if (!band) return bands;
  const { title, report } = run.design;
  const parameters = describeParameters(run);
  const isTitle = ({ content }: Cell) => content.kind === "text" && content.text === title;
  const isLogo = ({ content }: Cell) => content.kind === "image" && content.picture === report.theme.logo;
  const listsParameters = ({ content }: Cell) => {
    if (content.kind !== "text" || !parameters.some((text) => content.text.includes(text))) return false;
    const rest = parameters.reduce((text, parameter) => text.replace(parameter, ""), content.text);
    return !/[\p{L}\p{N}]/u.test(rest);
  };
  const rest = withoutCells(band.grid, (cell) => isTitle(cell) || isLogo(cell) || listsParameters(cell));
  if (rest.cells.every(isBlank)) return bands.filter((each) => each !== band);
  return bands.map((each) => (each === band ? { ...band, grid: withoutCells(band.grid, isTitle) } : each));
}
