// Bars with lines, second axes, targets, 100% stacks, axis bounds and waterfalls, and a tile's change and sparkline.
import { describe, expect, test } from "vitest";
import { counting, sql } from "../support/database.ts";
import { MEDIA } from "../support/media.ts";
import { testProject } from "../support/project.ts";

const project = await testProject();
const RED = "#ff0000";
const BLUE = "#0000ff";
const format = "currency";
const reportOf = (count, fields, build) =>
  counting(count, fields).bands((b) => [b.summary(build(b), { columns: 1, style: { border: false } })]);
const cellsOf = (cells) => cells.flatMap((cell) => (cell.cells ? cellsOf(cell.cells) : cell));

async function read(built) {
  const cells = cellsOf((await project.json(built, { bands: true })).bands.flatMap((band) => band.cells));
  return {
    charts: cells.filter(({ chart }) => chart).map(({ series }) => series),
    texts: cells.flatMap(({ text }) => text ?? []),
  };
}
const barsOf = ([{ marks }]) => marks.map(({ name, step, text }) => `${name} ${step} ${text}`);

describe("a waterfall", () => {
  test("runs through its categories in the query's order, below zero too, with exact totals", async () => {
    const fields = {
      name: "(array['Sales', 'Goods', 'Rent'])[n]",
      amount: "(array[9007199254740993.10, -9007199254740993.30, -5])[n]",
    };
    const subtotals = { Gross: "Goods", Lost: "Tax" };
    const { charts, texts } = await read(
      reportOf(3, fields, (b) => [
        b.chart("waterfall", { x: "name", y: { A: b.sum("amount", { format }) }, subtotals, total: "Net" }),
      ]),
    );
    expect(barsOf(charts[0])).toEqual([
      "Sales rise +$9,007,199,254,740,993.10",
      "Goods fall -$9,007,199,254,740,993.30",
      "Gross total -$0.20",
      "Rent fall -$5.00",
      "Net total -$5.20",
    ]);
    expect(charts[0][0].marks[3]).toMatchObject({ from: -0.2, y: -5.2 });
    expect(texts).toEqual(["Subtotals whose step is missing are left out: 1."]);
  });

  test("takes named figures as steps, and keeps its total whole when it has too many", async () => {
    const { charts } = await read(
      reportOf(100, {}, (b) => [
        b.chart("waterfall", { y: { Start: b.sum("n"), Cost: b.count() }, subtract: ["Cost"], opening: true }),
        b.chart("waterfall", { x: "n", y: "n" }),
      ]),
    );
    expect(barsOf(charts[0])).toEqual(["Start total 5,050", "Cost fall -100", "Total total 4,950"]);
    expect(barsOf(charts[1]).slice(-2)).toEqual(["Remaining 41 rise +3,280", "Total total 5,050"]);
  });
});

test("a 100% stack has the shares that SQL gives", async () => {
  const { charts } = await read(
    reportOf(20, { half: "n % 2", third: "n % 3" }, (b) => [
      b.chart("bar", { x: "half", split: "third", y: "n", stacked: "percent" }),
    ]),
  );
  const rows = await sql`
    select sum(n)::int as amount, (sum(n) / sum(sum(n)) over (partition by n % 2))::float8 as share
    from generate_series(1, 20) as n group by n % 3, n % 2 order by n % 3, n % 2`;
  expect(charts[0].flatMap(({ marks }) => marks)).toMatchObject(
    rows.map(({ amount, share }) => ({ y: expect.closeTo(share, 12), amount: { value: amount } })),
  );
});

test("values beyond an axis are listed, and a tile marks which way its change goes", async () => {
  const { charts, texts } = await read(
    reportOf(3, { value: "n * 10" }, (b) => [
      b.chart("bar", {
        x: "n",
        y: "value",
        axisMin: 15,
        axisMax: 25,
        targets: [{ value: b.sum("value"), label: "All" }],
      }),
      ...[0.25, -0.25, 0].map((change) =>
        b.tile("T", b.count(), { change: b.expression(() => change, { format: { pattern: "0%" } }) }),
      ),
      b.tile("T", b.count(), { sparkline: { x: "n", y: "value" } }),
    ]),
  );
  expect(texts.filter((text) => text !== "T" && text !== "3")).toEqual([
    "The axis does not include zero. Beyond the axis (3): All: 60; 1: 10; 3: 30.",
    "↑ 25%",
    "↓ -25%",
    "0%",
  ]);
  expect(charts[1][0].marks.map(({ y }) => y)).toEqual([10, 20, 30]);
});

test.each(Object.keys(MEDIA))(
  "in %s a bar stops at its axis' end, and a line follows the second axis",
  async (medium) => {
    const built = reportOf(2, { value: "n * 80" }, (b) => [
      b.chart("bar", {
        x: "n",
        y: { Value: b.sum("value"), Rate: b.sum("n") },
        series: { Rate: { kind: "line", axis: "second" } },
        axisMax: 100,
        secondAxis: { max: 4 },
        colors: [RED, BLUE],
        legend: false,
      }),
    ]);
    const seen = await MEDIA[medium](project, built);
    const bars = await seen.color(RED);
    const line = await seen.color(BLUE);
    // The line runs from a quarter to half of the plot's height, and its dots add a little.
    expect((line.height - 3.6) / bars.height).toBeCloseTo(0.25, 1);
    expect((line.y + 1.8 - bars.y) / bars.height).toBeCloseTo(0.5, 1);
  },
);

test("faulty options are definition errors", async () => {
  const plain = { x: "n", y: "n" };
  const { message } = await project.failure(
    reportOf(1, {}, (b) => [
      b.chart("bar", { x: "n", y: { Sales: b.count() }, series: { Sale: { kind: "line" } } }),
      b.chart("bar", { ...plain, axisMin: 2, axisMax: 1 }),
      b.chart("line", { ...plain, secondAxis: { max: 1 } }),
      b.chart("area", { ...plain, targets: [{ from: 1 }] }),
      b.chart("waterfall", { y: { A: b.count() }, subtotals: { Net: "B" } }),
      b.tile("T", b.count(), { downIsGood: true }),
    ]),
  );
  for (const part of [
    'Did you mean "Sales"?',
    "from 2 to 1",
    "no figure is on the second axis",
    "from and to",
    'subtotals names "B"',
    "needs a change",
  ])
    expect(message).toContain(part);
});
