// Turns a run's rows into the sequence of bands that print for them: title, group headers, details, footers, summary.
// The continuous sheet and the pages are both laid out from this sequence.
import { emptyPosition, type RowPosition, replay } from "../compute/replay.ts";
import type { Run } from "../compute/run.ts";
import type { Checkpoint, TreeLine } from "../compute/run-builder.ts";
import type { RunRow } from "../compute/run-row.ts";
import { countLinesBefore } from "../compute/tree-lines.ts";
import type { BandKind } from "../define/api/bands.ts";
import { type BandRule, type Design, REPORT } from "../define/design/model.ts";

/** One occurrence of a band. Page headers and footers are not among them: pages add those. */
export interface BandInstance {
  readonly rule: BandRule;
  readonly position: RowPosition;
  /** The position just before it. That is `position` too, except for a row's first detail band. */
  readonly before: RowPosition;
  /** For a detail, the position after the row before. For a header or footer, that after the last row before its group. */
  readonly previous: RowPosition | undefined;
  /** How many groups it is inside of. */
  readonly depth: number;
  readonly striped: boolean;
}

export function findBands({ bands }: Design, kind: BandKind, level: number = REPORT): BandRule[] {
  return bands.filter((band) => band.kind === kind && band.level === level);
}

/** Whether a band belongs to the rows, rather than standing before or after all of them. */
export function isBody({ kind }: { kind: BandKind }): boolean {
  return kind.startsWith("detail") || kind.startsWith("group");
}

/** Where rows have no bands, a caller still gets a chance to yield after this many of them. */
const ROWS_PER_YIELD = 100;

function instantiate(
  rules: readonly BandRule[],
  position: RowPosition,
  previous: RowPosition | undefined,
  depth = 0,
): BandInstance[] {
  return rules.map((rule) => ({ rule, position, before: position, previous, depth, striped: false }));
}

/** The bands of an empty period have no row, though those of the groups around it have. */
function positionIn(depth: number, position: RowPosition): RowPosition {
  return position.groups[depth - 1]?.count === 0 ? { ...position, runRow: undefined } : position;
}

/** The positions at which the details print for one row of a tree: its own line if it ends one, and any computed lines. */
function listTreePositions(lines: readonly TreeLine[], after: RowPosition): RowPosition[] {
  const own = lines.slice(countLinesBefore(lines, after.rowsDone - 1), countLinesBefore(lines, after.rowsDone));
  return own.map((treeLine) => ({
    ...after,
    treeLine,
    runRow: treeLine.label === undefined ? after.runRow : undefined,
  }));
}

/** Opens and closes groups. The details of the innermost group count as one more level, with headers and footers too. */
class GroupStack {
  readonly #depth: number;
  readonly #headers: BandRule[][] = [];
  readonly #footers: BandRule[][] = [];
  /** For each open level, the position after the last row before it. */
  readonly #previous: (RowPosition | undefined)[] = [];

  constructor(design: Design) {
    this.#depth = design.report.groups.length;
    for (let level = 0; level < this.#depth; level++) {
      this.#headers.push(findBands(design, "groupHeader", level));
      this.#footers.push(findBands(design, "groupFooter", level));
    }
    this.#headers.push(findBands(design, "detailHeader"));
    this.#footers.push(findBands(design, "detailFooter"));
  }

  /** An empty period may have no groups inside it. */
  #innermostAt({ groups }: RowPosition): number {
    return groups.length === this.#depth ? this.#depth : groups.length - 1;
  }

  /** The headers from the level `outermost` inwards. */
  open(outermost: number, position: RowPosition, previous: RowPosition | undefined): BandInstance[] {
    const headers: BandInstance[] = [];
    for (let level = outermost; level <= this.#innermostAt(position); level++) {
      this.#previous[level] = previous;
      const depth = Math.min(level + 1, this.#depth);
      headers.push(...instantiate(this.#headers[level] ?? [], positionIn(depth, position), previous, depth));
    }
    return headers;
  }

  /** The footers from the innermost level out to `outermost`. */
  close(outermost: number, position: RowPosition): BandInstance[] {
    const footers: BandInstance[] = [];
    for (let level = this.#innermostAt(position); level >= outermost; level--) {
      const depth = Math.min(level + 1, this.#depth);
      footers.push(
        ...instantiate(this.#footers[level] ?? [], positionIn(depth, position), this.#previous[level], depth),
      );
    }
    return footers;
  }
}

/**
 * The report's bands in the order they print, or only those after a checkpoint's row. Returns the position after the
 * last row. Undefined is no band, but a chance to let other requests be served.
 */
export function* iterateBands(
  run: Run,
  onRow?: (runRow: RunRow) => void,
  checkpoint?: Checkpoint,
): Generator<BandInstance | undefined, RowPosition> {
  const { design } = run;
  const depth = design.report.groups.length;
  const groups = new GroupStack(design);
  const details = findBands(design, "detail");
  // Without groups or details, the rows between the first and the last need not be read again.
  const onlyEndsPrint = depth === 0 && details.length === 0 && !onRow;
  let last: RowPosition | undefined;
  for (const { level, hasRow, before, after } of replay(run, checkpoint)) {
    if (checkpoint && !last) {
      last = after;
      continue;
    }
    if (hasRow) onRow?.(after.runRow as RunRow);
    if (!last) {
      yield* instantiate([...findBands(design, "title"), ...findBands(design, "columnHeader")], before, undefined);
      yield* groups.open(level, before, undefined);
    } else if (level < depth) {
      yield* groups.close(level, last);
      yield* groups.open(level, before, last);
    }
    const indexInGroup = before.rowsDone - (after.groups[depth - 1]?.first ?? 0);
    const striped = indexInGroup % 2 === 1;
    if (hasRow && run.treeLines) {
      for (const position of listTreePositions(run.treeLines, after)) {
        const isNode = position.runRow !== undefined;
        for (const rule of details)
          yield {
            rule,
            position,
            before: isNode && rule === details[0] ? before : after,
            previous: last,
            depth,
            striped: false,
          };
      }
    } else if (hasRow) {
      for (const rule of details)
        yield { rule, position: after, before: rule === details[0] ? before : after, previous: last, depth, striped };
    }
    if (onlyEndsPrint) {
      last = { runRow: run.lastRow, groups: [], running: run.finalStates, rowsDone: run.rows.length };
      break;
    }
    if (details.length === 0 && after.rowsDone % ROWS_PER_YIELD === 0) yield undefined;
    last = after;
  }
  if (!last) {
    yield* instantiate([...findBands(design, "title"), ...findBands(design, "noData")], emptyPosition(run), undefined);
    return emptyPosition(run);
  }
  yield* groups.close(0, last);
  const summaries = findBands(design, "summary");
  if (run.limited && design.limitNotice) summaries.push(design.limitNotice);
  yield* instantiate(summaries, last, last);
  return last;
}

/** The headers to repeat when a page starts with this band: those of the groups that are already open. */
export function findRepeatedHeaders(design: Design, { rule, depth }: BandInstance): BandRule[] {
  const open = rule.kind === "groupHeader" ? depth - 1 : depth;
  const headers = Array.from({ length: open }, (_, level) => findBands(design, "groupHeader", level)).flat();
  const amongDetails =
    rule.kind === "detail" ||
    rule.kind === "detailFooter" ||
    (rule.kind === "groupFooter" && depth === design.keys.length);
  if (amongDetails) headers.push(...findBands(design, "detailHeader"));
  return headers.filter(({ repeat }) => repeat);
}
