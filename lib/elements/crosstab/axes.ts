// Tells the comparisons in a crosstab's cell which cells lie before it and beside it.
import { identifyPeriod, type KeyAxis, listTellingAxes, type Shift } from "../../compute/calendar.ts";
import { encodeKeys } from "../../compute/pivot.ts";
import type { Axis, Design, Dimension } from "../../define/design/model.ts";
import type { CellAxes, CellLine } from "../../layout/neighbours.ts";
import type { Datum } from "../../value/datum.ts";

/** The keys of a row or a column, outermost first. A path that is shorter than the others is a total. */
export type Path = readonly Datum[];

type Paths = Readonly<Record<Axis, Path>>;

function toKeyAxis({ input, step }: Dimension, { fields, report }: Design): KeyAxis {
  if ("field" in input) return { by: fields[input.field]?.name, period: step };
  return { by: "key" in input ? report.groups[input.key]?.by : input.compute, period: step };
}

/** The rows or the columns of a crosstab. It is indexed when a comparison first asks. */
export class CrosstabAxis {
  readonly #paths: readonly Path[];
  readonly #keyAxes: readonly KeyAxis[];
  #siblings: Map<Path, { list: Path[]; index: number }> | undefined;
  #byPeriod: Map<string | undefined, Path> | undefined;

  constructor(paths: readonly Path[], dimensions: readonly Dimension[], design: Design) {
    this.#paths = paths;
    this.#keyAxes = dimensions.map((dimension) => toKeyAxis(dimension, design));
  }

  get hasPeriods(): boolean {
    return this.#keyAxes.some(({ period }) => period);
  }

  siblingsOf(path: Path): { list: readonly Path[]; index: number } | undefined {
    if (!this.#siblings) {
      this.#siblings = new Map();
      const byParent = new Map<string, Path[]>();
      for (const each of this.#paths.filter(({ length }) => length > 0)) {
        const parent = `${each.length} ${encodeKeys(each.slice(0, -1))}`;
        const list = byParent.get(parent) ?? [];
        byParent.set(parent, list);
        this.#siblings.set(each, { list, index: list.push(each) - 1 });
      }
    }
    return this.#siblings.get(path);
  }

  #identify(path: Path, shift?: Shift): string | undefined {
    const telling = listTellingAxes(this.#keyAxes.slice(0, path.length));
    const keys = telling.map((index) => path[index] ?? null);
    const id = identifyPeriod(
      keys,
      telling.map((index) => this.#keyAxes[index] as KeyAxis),
      shift,
    );
    return id === undefined ? id : `${path.length} ${id}`;
  }

  earlier(path: Path, shift: Shift): Path | undefined {
    const own = this.#keyAxes.slice(0, path.length);
    if (shift.yearBefore && !own.some(({ period }) => period)) return undefined;
    if (!shift.yearBefore && !own.at(-1)?.period) {
      const siblings = this.siblingsOf(path);
      return siblings?.list[siblings.index - shift.steps];
    }
    this.#byPeriod ??= new Map(this.#paths.map((each) => [this.#identify(each), each]));
    const id = this.#identify(path, shift);
    return id === undefined ? undefined : this.#byPeriod.get(id);
  }
}

/** Returns the function that gives each cell its axes. */
export function createCellAxes(
  axes: Readonly<Record<Axis, CrosstabAxis>>,
  totalsAt: (paths: Paths) => readonly Datum[] | undefined,
): (paths: Paths) => CellAxes {
  const timeAxis = axes.rows.hasPeriods && !axes.columns.hasPeriods ? "rows" : "columns";
  const lines = new Map<readonly Path[], Map<Path, CellLine>>();
  return (paths) => ({
    earlier(along = timeAxis, shift) {
      const path = axes[along].earlier(paths[along], shift);
      return path && totalsAt({ ...paths, [along]: path });
    },
    line(along) {
      const siblings = axes[along].siblingsOf(paths[along]);
      if (!siblings) return undefined;
      const crossing = paths[along === "rows" ? "columns" : "rows"];
      const byCrossing = lines.get(siblings.list) ?? new Map<Path, CellLine>();
      const line = byCrossing.get(crossing) ?? {
        cells: siblings.list.map((path) => totalsAt({ ...paths, [along]: path })),
        results: new Map(),
      };
      lines.set(siblings.list, byCrossing.set(crossing, line));
      return { line, index: siblings.index };
    },
  });
}
