// Plots figures over categories, for bar, line, area, pie and donut charts and for sparklines.
import type { PivotCell, PivotResult } from "../../compute/pivot.ts";
import type { Dimension, Pivot } from "../../define/design/model.ts";
import type { ChartMark, LegendEntry, Series } from "../../layout/chart-data.ts";
import type { LayoutContext } from "../../layout/context.ts";
import type { Evaluator } from "../../layout/evaluator.ts";
import { resolveLink } from "../../layout/link.ts";
import { type Datum, toNative } from "../../value/datum.ts";
import type { Figure } from "../pivot/bind.ts";
import { indexByKeys, orderKeys } from "../pivot/keys.ts";
import { findMissingPeriods, insertPeriods } from "../pivot/periods.ts";
import { sumValues, toShares } from "./arithmetic.ts";
import { MAX_SERIES, OTHER_COLOR, seriesColor } from "./colors.ts";
import { downsample } from "./downsample.ts";
import { type ChartRule, isRound, type Plot } from "./model.ts";
import { formatNote } from "./note.ts";
import { axisPosition } from "./position.ts";

/** One key, or the several that "Other" stands for. */
type Bucket = readonly Datum[];

interface BucketOptions {
  /** The most buckets to make. */
  readonly limit: number;
  /** Whether the largest come first. */
  readonly sort: boolean;
  /** Whether they are measured against one axis, where a huge "Other" would flatten the rest. */
  readonly sharesAxis: boolean;
}

/** What one series shows: a figure, over all rows or over those with some keys of the `split` dimension. */
interface SeriesSource {
  readonly name: string;
  readonly figure: Figure;
  readonly splitKeys: Bucket | undefined;
}

const MAX_BARS = 400;
const MAX_POINTS = 1000;

function firstKey({ keys }: PivotCell): Datum {
  return keys[0] ?? null;
}

class CategoryPlotter {
  readonly #notes: string[] = [];
  readonly #otherNames = new Map<Dimension, string>();
  readonly #rule: ChartRule;
  readonly #evaluator: Evaluator;
  readonly #layout: LayoutContext;
  readonly #pivot: Pivot;
  readonly #result: PivotResult;
  readonly #x: Dimension;
  readonly #firstFigure: Figure;
  readonly #round: boolean;
  /** Whether its marks are joined by a line. */
  readonly #continuous: boolean;
  /** Whether its categories are numbers or dates in their own order, which make a scale. */
  readonly #scaled: boolean;

  constructor(rule: ChartRule, result: PivotResult, evaluator: Evaluator, layout: LayoutContext) {
    const { pivot } = evaluator.pivot(rule.pivot);
    this.#rule = rule;
    this.#evaluator = evaluator;
    this.#layout = layout;
    this.#pivot = pivot;
    this.#result = result;
    this.#x = pivot.dimensions[0] as Dimension;
    this.#firstFigure = rule.figures[0] as Figure;
    this.#round = isRound(rule.kind);
    this.#continuous = !this.#round && rule.kind !== "bar";
    const keepsOwnOrder = !this.#round && !rule.sort && typeof this.#x.order !== "object";
    const isOnScale = (key: Datum) => key?.kind !== "text" && axisPosition(key) !== null;
    this.#scaled = keepsOwnOrder && (result[0] ?? []).some((cell) => isOnScale(firstKey(cell)));
  }

  plot(): Plot {
    const rule = this.#rule;
    const ordered = this.#scaled || this.#continuous;
    const buckets = this.#buckets(this.#drawableCells(), this.#x, {
      limit: ordered ? Number.POSITIVE_INFINITY : rule.categories,
      sort: rule.sort,
      sharesAxis: !this.#round,
    });
    const categories = this.#scaled ? this.#withEmptyPeriods(buckets) : buckets;
    const sources = this.#seriesSources();
    const values = this.#values(sources, categories);
    // A gap in a stacked area would also cut a hole into the areas above it.
    const gap = rule.kind === "area" && rule.stacked ? 0 : null;
    const shares = this.#shares(values);
    const heights = values.map((list, index) => (shares[index] ?? list).map((value) => axisPosition(value) ?? gap));
    const kept = downsample(heights, rule.kind === "bar" ? MAX_BARS : MAX_POINTS);
    if (kept.length < categories.length && rule.kind !== "sparkline")
      this.#note("Thinned to {shown} of {all} points.", { shown: kept.length, all: categories.length });
    const xTicks = kept.map((category, slot) => {
      const keys = categories[category] as Bucket;
      return { at: this.#xPosition(keys, category, slot), text: this.#bucketName(this.#x, keys) };
    });

    const series = sources.map(({ name, figure, splitKeys }, index) => ({
      name,
      color: this.#color(splitKeys, index, sources.length),
      ...rule.placements[index],
      marks: kept.map((category, slot): ChartMark => {
        const keys = categories[category] as Bucket;
        const link = this.#link(keys, splitKeys);
        return {
          x: xTicks[slot]?.at ?? 0,
          y: heights[index]?.[category] ?? null,
          name: xTicks[slot]?.text ?? "",
          ...this.#markTexts(figure, values[index]?.[category] ?? null, shares[index]?.[category]),
          color: this.#round ? this.#color(keys, slot, kept.length) : undefined,
          link,
        };
      }),
    }));
    const legendItems = this.#round ? (series[0]?.marks ?? []) : series;
    return {
      series,
      xTicks,
      yTicks: [],
      ordered,
      xLabel: this.#x.labelled ? this.#x.name : undefined,
      yLabel: undefined,
      legend: legendItems.map((item) => this.#legendEntry(item)),
      notes: this.#notes,
    };
  }

  #note(text: string, counts: Record<string, number>): void {
    this.#notes.push(formatNote(this.#evaluator, text, counts));
  }

  /** A slice needs a size above zero, and a point of a line needs a place on the scale. */
  #drawableCells(): PivotCell[] {
    const all = this.#result[0] ?? [];
    const cells = all.filter((cell) => {
      if (this.#round) return (axisPosition(this.#total(this.#firstFigure, [cell])) ?? 0) > 0;
      return !(this.#scaled && this.#continuous) || axisPosition(firstKey(cell)) !== null;
    });
    if (cells.length < all.length)
      this.#note("Left out as empty or out of range: {count}.", { count: all.length - cells.length });
    return cells;
  }

  /** On a scale, each bucket holds one key. */
  #withEmptyPeriods(buckets: readonly Bucket[]): Bucket[] {
    const keys = buckets.flat();
    const missing = findMissingPeriods(keys, this.#x);
    // A line's points are placed by their dates, so only bars would hide the gaps.
    if (!missing && !this.#continuous) this.#note("Periods without data are left out.", {});
    return insertPeriods(keys, missing ?? [], this.#x).map((key) => [key]);
  }

  /** A figure over some cells. Several are added up, so it must then be additive. */
  #total({ shown }: Figure, cells: readonly (PivotCell | undefined)[]): Datum {
    return sumValues(cells.map((cell) => (cell ? this.#evaluator.inPivotCell(cell.totals).datum(shown.ref) : null)));
  }

  /** In a 100% stack, each series' share in each category. A series on the second axis has none. */
  #shares(values: readonly (readonly Datum[])[]): (Datum[] | undefined)[] {
    const { shares, placements } = this.#rule;
    if (!shares) return [];
    const inStack = values.filter((_, index) => !placements[index]?.axis);
    if (inStack.some((list) => list.some((value) => (axisPosition(value) ?? 0) < 0)))
      this.#note("Shares are of the sum of all amounts without their signs.", {});
    const stacks = (inStack[0] ?? []).map((_, category) => toShares(inStack.map((list) => list[category] ?? null)));
    return values.map((list) => {
      const index = inStack.indexOf(list);
      return index < 0 ? undefined : stacks.map((stack) => stack[index] ?? null);
    });
  }

  /** A mark's value as text. In a 100% stack that is its share, and the figure goes beside it. */
  #markTexts({ shown }: Figure, value: Datum, share: Datum | undefined): Pick<ChartMark, "text" | "amount"> {
    const { text } = this.#evaluator.format(shown, value);
    if (!share || !this.#rule.shares) return { text };
    const amount = { value: axisPosition(value) ?? 0, text };
    return { text: this.#evaluator.format(this.#rule.shares, share).text, amount };
  }

  #legendEntry({ name, color = "", kind, axis }: Partial<Series>): LegendEntry {
    const suffix = axis ? ` ${this.#evaluator.run.design.translate("(right axis)")}` : "";
    return { text: `${name}${suffix}`, color, symbol: kind };
  }

  /** A bucket for each key. Past the limit the smallest become "Other", or are left out if their figures cannot be added. */
  #buckets(cells: readonly PivotCell[], dimension: Dimension, { limit, sort, sharesAxis }: BucketOptions): Bucket[] {
    const keys = orderKeys(cells.map(firstKey), dimension, "query");
    if (keys.length <= limit && !sort) return keys.map((key) => [key]);
    const find = indexByKeys(cells);
    const sizes = new Map(keys.map((key) => [key, axisPosition(this.#total(this.#firstFigure, [find([key])]))]));
    const size = (key: Datum | undefined) => sizes.get(key as Datum) ?? 0;
    const ordered = sort ? keys.toSorted((a, b) => size(b) - size(a)) : keys;
    if (keys.length <= limit) return ordered.map((key) => [key]);

    const byMagnitude = keys.toSorted((a, b) => Math.abs(size(b)) - Math.abs(size(a)));
    const otherSize = byMagnitude.slice(limit - 1).reduce((sum, key) => sum + size(key), 0);
    const otherDwarfsRest = sharesAxis && Math.abs(otherSize) > 3 * Math.abs(size(byMagnitude[0]));
    const hasOther = !otherDwarfsRest && this.#rule.figures.every(({ additive }) => additive);
    const smallest = new Set(byMagnitude.slice(hasOther ? limit - 1 : limit));
    const buckets = ordered.filter((key) => !smallest.has(key)).map((key) => [key]);
    if (hasOther) {
      buckets.push([...smallest]);
      this.#nameOther(dimension, keys, smallest.size);
    } else {
      this.#note("The largest {shown} of {all} are shown.", { shown: limit, all: keys.length });
    }
    return buckets;
  }

  /** The bucket of the smallest is "Other", unless one of the keys could be taken for that. */
  #nameOther(dimension: Dimension, keys: readonly Datum[], count: number): void {
    const other = this.#evaluator.run.design.translate("Other");
    const names = keys.map((key) => this.#bucketName(dimension, [key]).trim().toLowerCase());
    const isTaken = names.some((name) => name.startsWith(other.toLowerCase()));
    let name = isTaken ? formatNote(this.#evaluator, "Remaining {count}", { count }) : other;
    while (names.includes(name.toLowerCase())) name += "*";
    this.#otherNames.set(dimension, name);
    this.#note(isTaken ? "The {count} smallest are shown as one." : "Other holds the {count} smallest.", { count });
  }

  #bucketName(dimension: Dimension, bucket: Bucket): string {
    if (bucket.length > 1) return this.#otherNames.get(dimension) ?? "";
    return this.#evaluator.format(dimension.shown, bucket[0] ?? null).text;
  }

  #seriesSources(): SeriesSource[] {
    const split = this.#pivot.dimensions[1];
    if (!split) return this.#rule.figures.map((figure) => ({ name: figure.name, figure, splitKeys: undefined }));
    const buckets = this.#buckets(this.#result[1] ?? [], split, { limit: MAX_SERIES, sort: false, sharesAxis: false });
    return buckets.map((splitKeys) => ({
      name: this.#bucketName(split, splitKeys),
      figure: this.#firstFigure,
      splitKeys,
    }));
  }

  /** For each series, its value in each category. */
  #values(sources: readonly SeriesSource[], categories: readonly Bucket[]): Datum[][] {
    const find = indexByKeys(this.#result.at(-1));
    return sources.map(({ figure, splitKeys }) => {
      const cellsAt = (key: Datum) => splitKeys?.map((splitKey) => find([key, splitKey])) ?? find([key]);
      return categories.map((keys) => this.#total(figure, keys.flatMap(cellsAt)));
    });
  }

  /** `category` counts all categories, and `slot` only those that are drawn. */
  #xPosition(keys: Bucket, category: number, slot: number): number {
    if (!this.#continuous) return slot;
    return this.#scaled ? (axisPosition(keys[0] ?? null) ?? 0) : category;
  }

  #color(bucket: Bucket | undefined, index: number, count: number): string {
    return bucket && bucket.length > 1 ? OTHER_COLOR : seriesColor(this.#rule, this.#evaluator, index, count);
  }

  /** A mark of "Other" has no one key to link by. */
  #link(keys: Bucket, splitKeys: Bucket | undefined): string | undefined {
    const { link } = this.#rule;
    if (!link || keys.length > 1 || (splitKeys && splitKeys.length > 1)) return undefined;
    // The context's members are getters, which copying it would run.
    const context = Object.create(this.#evaluator.context, {
      x: { value: toNative(keys[0] ?? null) },
      split: { value: toNative(splitKeys?.[0] ?? null) },
    });
    return resolveLink(link(context), this.#pivot.place, this.#layout);
  }
}

export function categoryPlot(rule: ChartRule, result: PivotResult, evaluator: Evaluator, layout: LayoutContext): Plot {
  return new CategoryPlotter(rule, result, evaluator, layout).plot();
}
