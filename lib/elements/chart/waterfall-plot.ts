// Plots a waterfall: steps that each start where the last one ended, with bars of the running total between them.
import type { PivotResult } from "../../compute/pivot.ts";
import type { Dimension, DisplayValue } from "../../define/design/model.ts";
import type { ChartMark, LegendEntry } from "../../layout/chart-data.ts";
import type { Evaluator } from "../../layout/evaluator.ts";
import { type Datum, isScalar } from "../../value/datum.ts";
import { negate } from "../../value/negate.ts";
import type { Figure } from "../pivot/bind.ts";
import { indexByKeys, orderKeys } from "../pivot/keys.ts";
import { isQuantity, sumValues } from "./arithmetic.ts";
import type { ChartRule, Plot, WaterfallRule } from "./model.ts";
import { formatNote } from "./note.ts";
import { axisPosition } from "./position.ts";

interface Step {
  /** What a subtotal may call it, besides its name. */
  readonly key: string | undefined;
  readonly name: string;
  readonly value: Datum;
  readonly shown: DisplayValue;
}

type StepKind = NonNullable<ChartMark["step"]>;
type Colors = Readonly<Record<StepKind, string>>;

const MAX_STEPS = 60;
const LEGEND_TEXTS: Readonly<Record<StepKind, string>> = { rise: "Increase", fall: "Decrease", total: "Total" };

function figureSteps({ figures }: ChartRule, rule: WaterfallRule, result: PivotResult, evaluator: Evaluator): Step[] {
  const cell = result[0]?.[0];
  if (!cell) return [];
  return figures.map(({ name, shown }, index) => {
    const key = rule.figureKeys[index] as string;
    const value = evaluator.inPivotCell(cell.totals).datum(shown.ref);
    return { key, name, shown, value: rule.subtract.includes(key) ? negate(value) : value };
  });
}

function categorySteps(x: Dimension, { shown }: Figure, [cells = []]: PivotResult, evaluator: Evaluator): Step[] {
  const find = indexByKeys(cells);
  const keys = cells.map((cell) => cell.keys[0] ?? null);
  return orderKeys(keys, x, "query").map((key) => {
    const cell = find([key]);
    const value = cell ? evaluator.inPivotCell(cell.totals).datum(shown.ref) : null;
    return { key: isScalar(key) ? key.text : undefined, name: evaluator.format(x.shown, key).text, shown, value };
  });
}

/** Too many steps end in one that holds the rest, so that the closing total stays whole. */
function limitSteps(steps: readonly Step[], evaluator: Evaluator): readonly Step[] {
  if (steps.length <= MAX_STEPS) return steps;
  const rest = steps.slice(MAX_STEPS - 1);
  const name = formatNote(evaluator, "Remaining {count}", { count: rest.length });
  const value = sumValues(rest.map((step) => step.value));
  return [...steps.slice(0, MAX_STEPS - 1), { key: undefined, name, value, shown: (rest[0] as Step).shown }];
}

function buildMarks(steps: readonly Step[], rule: WaterfallRule, colors: Colors, evaluator: Evaluator) {
  const marks: ChartMark[] = [];
  const unplaced = new Set(rule.subtotals);
  let running: Datum = null;
  const addBar = (name: string, step: StepKind, from: number, text: string) =>
    marks.push({ x: marks.length, from, y: axisPosition(running) ?? 0, name, text, step, color: colors[step] });
  const addTotal = (name: string) => addBar(name, "total", 0, evaluator.format((steps[0] as Step).shown, running).text);

  for (const [index, { key, name, value, shown }] of steps.entries()) {
    const from = axisPosition(running) ?? 0;
    const size = axisPosition(value) ?? 0;
    const { text } = evaluator.format(shown, value);
    running = sumValues([running, value]);
    if (index === 0 && rule.opening) addTotal(name);
    else addBar(name, size < 0 ? "fall" : "rise", from, size > 0 && !text.includes("+") ? `+${text}` : text);
    for (const subtotal of unplaced) {
      if (subtotal.after !== key && subtotal.after !== name) continue;
      addTotal(subtotal.name);
      unplaced.delete(subtotal);
    }
  }
  if (rule.total !== undefined) addTotal(rule.total);
  return { marks, unplaced: unplaced.size };
}

function buildLegend(marks: readonly ChartMark[], colors: Colors, { run }: Evaluator): LegendEntry[] {
  return (["rise", "fall", "total"] as const)
    .filter((step) => marks.some((mark) => mark.step === step))
    .map((step) => ({
      text: run.design.translate(LEGEND_TEXTS[step]),
      color: colors[step],
      symbol: step === "fall" ? "outline" : undefined,
    }));
}

export function waterfallPlot(chart: ChartRule, rule: WaterfallRule, result: PivotResult, evaluator: Evaluator): Plot {
  const [x] = evaluator.pivot(chart.pivot).pivot.dimensions;
  const figure = chart.figures[0] as Figure;
  const steps = x ? categorySteps(x, figure, result, evaluator) : figureSteps(chart, rule, result, evaluator);
  // Leaving such a step out would make every total after it wrong.
  const faulty = steps.find(({ value }) => value !== null && !isQuantity(value));
  if (faulty) throw new Error(`The step "${faulty.name}" of a waterfall must be a finite number or a duration.`);

  const [rise = "#009e73", fall = "#d55e00", total = "#3d4a44"] = chart.colors ?? [];
  const colors = { rise, fall, total };
  const { marks, unplaced } = steps.some(({ value }) => value !== null)
    ? buildMarks(limitSteps(steps, evaluator), rule, colors, evaluator)
    : { marks: [], unplaced: 0 };
  const note = formatNote(evaluator, "Subtotals whose step is missing are left out: {count}.", { count: unplaced });
  return {
    series: [{ name: x ? figure.name : "", color: total, marks }],
    xTicks: marks.map((mark) => ({ at: mark.x, text: mark.name })),
    yTicks: [],
    ordered: false,
    xLabel: x?.labelled ? x.name : undefined,
    yLabel: undefined,
    legend: buildLegend(marks, colors, evaluator),
    notes: unplaced > 0 ? [note] : [],
  };
}
