// Charts: the figures that they show, how they are drawn in HTML and PDF, and the faults in their options.

import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { sql as raw } from "drizzle-orm";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { counting, sql } from "../support/database.ts";
import { ROOT } from "../support/folder.ts";
import { MEDIA, show } from "../support/media.ts";
import { pageImage } from "../support/pdf.ts";
import { OPS } from "../support/pdfjs.ts";
import { testProject } from "../support/project.ts";

const project = await testProject();
const RED = "#ff0000";
const BLUE = "#0000ff";
const charted = (count, fields, kind, options) =>
  counting(count, fields).bands((b) => [
    b.summary([b.chart(kind, typeof options === "function" ? options(b) : options)], {
      columns: 1,
      style: { border: false },
    }),
  ]);
const cellsOf = (cells) => cells.flatMap((cell) => (cell.cells ? cellsOf(cell.cells) : cell));

/** What the report's charts show, and the texts around them. */
async function read(built, options = {}) {
  const cells = cellsOf((await project.json(built, { bands: true, ...options })).bands.flatMap((band) => band.cells));
  const charts = cells.filter(({ chart }) => chart).map(({ series }) => series);
  const [series = []] = charts;
  return {
    charts,
    series,
    pairs: series[0]?.marks.map(({ name, text }) => `${name}=${text}`),
    texts: cells.flatMap(({ text }) => text ?? []),
  };
}

describe("data", () => {
  test("a chart in a group's band has that group's rows, totalled as SQL does", async () => {
    const built = counting(60, { half: "n % 2", third: "'t' || n % 3" })
      .groupBy("half")
      .bands((b) => [
        b.groupHeader("half", [
          b.chart("bar", { x: { by: "third", order: "asc" }, y: { Sum: b.sum("n"), Mean: b.average("n") } }),
        ]),
      ]);
    const rows =
      await sql`select n % 2 as half, sum(n)::int, avg(n)::float8 from generate_series(1, 60) as n group by 1, n % 3 order by 1, n % 3`;
    const expected = [0, 1].map((half) =>
      ["sum", "avg"].map((key) => rows.filter((row) => row.half === half).map((row) => row[key])),
    );
    expect((await read(built)).charts.map((series) => series.map(({ marks }) => marks.map(({ y }) => y)))).toEqual(
      expected,
    );
  });

  test("by groups' aggregates, derived ones too, in the groups' order and formats", async () => {
    const built = counting(4, { day: "date '2024-01-30' + n" })
      .groupBy("month", { by: "day", period: "month", order: "desc" })
      .variables((v) => ({ sum: v.sum("n") }))
      .variables((v) => ({ tenth: v.derived(({ vars }) => vars.sum.div(10)) }))
      .bands((b) => [
        b.title([b.chart("bar", { x: { group: "month" }, y: { Tenth: b.variable("tenth", { format: "currency" }) } })]),
      ]);
    expect((await read(built, { locale: "de" })).pairs).toEqual([
      "Februar 2024=0,90\u00a0$",
      "Januar 2024=0,10\u00a0$",
    ]);
  });

  test("by a query of its own", async () => {
    const own = (sub) =>
      sub
        .query(({ db }) => db.select({ m: raw`m` }).from(raw`generate_series(7, 8) as m`))
        .bands((b) => [b.title([b.chart("pie", { x: "m", y: { Share: b.share("m") } })])]);
    expect((await read(counting(1).bands((b) => [b.title([b.subreport(own)])]))).pairs).toEqual(["8=53.3%", "7=46.7%"]);
  });

  test("split makes series, a period gathers dates, and a missing value is a gap", async () => {
    const { series } = await read(
      charted(3, { day: "date '2024-01-01' + 20 * n", kind: "(array['a', 'b', null])[n]" }, "line", {
        x: { by: "day", period: "month" },
        y: "n",
        split: "kind",
      }),
    );
    expect(series.map(({ name, marks }) => [name, marks.map(({ y }) => y)])).toEqual([
      ["a", [1, null, null]],
      ["b", [null, 2, null]],
      ["(none)", [null, null, 3]],
    ]);
  });

  test("of 200 categories the smallest become Other, which is said, and nothing is lost", async () => {
    const { series, texts } = await read(
      charted(200, { name: "'c' || n" }, "pie", { x: "name", y: "n", categories: 4 }),
    );
    expect(series[0].marks.map(({ name, y }) => [name, y])).toEqual([
      ["c200", 200],
      ["c199", 199],
      ["c198", 198],
      ["Other", (197 * 198) / 2],
    ]);
    expect(texts).toEqual(["Other holds the 197 smallest."]);
  });

  test.each([
    ["averages cannot be added", (b) => b.average("n")],
    ["it would dwarf the other bars", (b) => b.sum("n")],
  ])("there is no Other where %s", async (_, figure) => {
    const { pairs, texts } = await read(
      charted(200, { name: "'c' || n" }, "bar", (b) => ({ x: "name", y: { N: figure(b) }, sort: true })),
    );
    expect(pairs.length).toEqual(20);
    expect(pairs[0].split("=")[0]).toEqual("c200");
    expect(texts).toEqual(["The largest 20 of 200 are shown."]);
  });

  test.each([
    ["line", { x: "n", y: "value" }],
    ["scatter", { x: "n", y: "value" }],
  ])("a %s of 100,000 points is thinned, says so, and keeps its outlier", async (kind, options) => {
    const { series, texts } = await read(
      charted(100_000, { value: "case when n = 54321 then 9999 else n % 100 end" }, kind, options),
    );
    expect(texts).toEqual([`Thinned to ${series[0].marks.length.toLocaleString("en")} of 100,000 points.`]);
    expect(series[0].marks.length).toBeLessThan(1600);
    expect(series[0].marks.find(({ y }) => y === 9999).x).toEqual(54_321);
  });

  test("a pie says what it cannot show, and a chart of nothing says so", async () => {
    expect(await read(charted(3, { value: "n - 2" }, "donut", { x: "n", y: "value" }))).toMatchObject({
      pairs: ["3=1"],
      texts: ["Left out as empty or out of range: 2."],
    });
    expect(
      await read(charted(2, { value: "null::int" }, "line", (b) => ({ x: "n", y: { V: b.max("value") } }))),
    ).toMatchObject({ charts: [], texts: ["There is no data to show."] });
    expect(
      (await read(counting(0).bands((b) => [b.title([b.chart("bar", { x: "n", y: "n" })]), b.noData([])]))).texts,
    ).toEqual(["There is no data to show."]);
  });

  test("a sparkline takes a list", async () => {
    const { series } = await read(
      counting(1, { list: "array[3, null, 1.5]" }).bands((b) => [b.detail([b.chart("sparkline", { values: "list" })])]),
    );
    expect(series[0].marks.map(({ y }) => y)).toEqual([3, null, 1.5]);
  });
});

describe.each(Object.keys(MEDIA))("in %s", (medium) => {
  const see = (...chart) => MEDIA[medium](project, charted(...chart));
  const two = { name: "(array['Ant', 'Bee'])[n]", more: "n * 3" };
  const bars = (options) =>
    see(2, two, "bar", (b) => ({
      x: "name",
      y: { Few: b.sum("n"), Many: b.sum("more") },
      colors: [RED, BLUE],
      ...options,
    }));
  const boxes = async (seen) => [await seen.color(RED), await seen.color(BLUE)];

  test("bars are in proportion: grouped, stacked or horizontal", async () => {
    const [few, many] = await boxes(await bars({ legend: false }));
    expect(many.height / few.height).toBeCloseTo(3, 0.7);
    expect(many.x).toBeGreaterThan(few.x + 20);
    const [below, above] = await boxes(await bars({ legend: false, stacked: true }));
    expect(above.x).toBeCloseTo(below.x, 0);
    expect(above.y + above.height).toBeLessThan(below.y + below.height - 5);
    const [short, long] = await boxes(await bars({ legend: false, horizontal: true }));
    expect(long.width / short.width).toBeCloseTo(3, 1);
    expect(long.x).toBeCloseTo(short.x, 0);
  });

  test("title, caption, legend, axis titles, axis format, data labels and height", async () => {
    const plain = await bars({ legend: false, height: 100 });
    expect(plain.texts.filter((text) => /\D/.test(text))).toEqual(["Ant", "Bee"]);
    const low = await plain.color(BLUE);
    const full = await bars({
      title: "Top {n}",
      caption: "Foot",
      yLabel: "Legs",
      x: { by: "name", label: "Insect" },
      axisFormat: { pattern: "0.0'u'" },
      dataLabels: true,
      height: 250,
    });
    expect(full.texts).toEqual(
      expect.arrayContaining(["Top 2", "Foot", "Insect", "Few", "Many", "0.0u", "6.0u", "3", "6"]),
    );
    expect(full.texts.join("")).toContain("Legs");
    expect((await full.color(BLUE)).height).toBeGreaterThan(low.height + 80);
  });

  test("a negative bar hangs below the axis", async () => {
    const seen = await see(1, { minus: "-1" }, "bar", (b) => ({
      x: "n",
      y: { Up: b.sum("n"), Down: b.sum("minus") },
      colors: [RED, BLUE],
      legend: false,
    }));
    const [up, down] = await boxes(seen);
    expect(down.y - (up.y + up.height)).toBeCloseTo(0, -0.6);
  });

  test.each([
    ["pie", 1],
    ["donut", 0.64],
  ])("a %s's slices are in proportion", async (kind, filled) => {
    const [large, small] = await boxes(
      await see(2, two, kind, { x: "name", y: "n", colors: [RED, BLUE], legend: false, dataLabels: false }),
    );
    expect(large.area / small.area).toBeCloseTo(2, 0.7);
    expect((large.area + small.area) / (Math.PI * (large.height / 2) ** 2)).toBeCloseTo(filled, 0.7);
  });

  test.each([
    ["line", { x: "n", y: "n" }],
    ["area", { x: "n", y: "n" }],
    ["sparkline", { x: "n", y: "n", height: 40 }],
  ])("a %s runs across the chart", async (kind, options) => {
    expect((await (await see(3, {}, kind, { ...options, colors: [RED] })).color(RED)).width).toBeGreaterThan(400);
  });

  test("a scatter has a dot for each point, and a Gantt a bar for each task", async () => {
    const dots = await (await see(2, two, "scatter", { x: "n", y: "more", colors: [RED] })).color("#ff3333");
    expect(dots.width).toBeGreaterThan(400);
    expect(dots.area).toBeLessThan(40);
    const fields = { ...two, start: "date '2024-01-01' + 10 * n", end: "date '2024-01-01' + 20 * n - 1" };
    const [first, second] = await boxes(
      await see(2, fields, "gantt", {
        task: "name",
        start: "start",
        end: "end",
        split: "name",
        colors: [RED, BLUE],
        legend: false,
      }),
    );
    expect(second.width / first.width).toBeCloseTo(2, 1);
    expect(second.x - first.x).toBeCloseTo(first.width, -0.5);
  });

  test("long labels are shortened in the middle, and users' text stays text", async () => {
    const { texts } = await see(
      2,
      { name: "case n when 1 then '<a href=\"x\">&amp;' else repeat('long ', 40) || 'end' end" },
      "bar",
      { x: "name", y: "n", horizontal: true },
    );
    expect(texts).toEqual(expect.arrayContaining(['<a href="x">&amp;', expect.stringMatching(/^long .*….* end$/)]));
  });
});

test("on paper a chart is vectors, with a text alternative, and the same bytes each time", async () => {
  const built = (alt) => charted(2, { name: "'c' || n" }, "bar", { x: "name", y: "n", alt });
  const options = { now: new Date(0), standard: "ua-1" };
  const { pages, bytes } = await project.pdf(built(undefined), options);
  const [{ page }] = pages;
  expect((await page.getOperatorList()).fnArray).not.toContain(OPS.paintImageXObject);
  expect((await page.getStructTree()).children[0].children[0]).toMatchObject({
    role: "Figure",
    alt: "N – c1: 1; c2: 2.",
  });
  expect((await (await testProject()).pdf(built(undefined), options)).bytes.equals(bytes)).toBe(true);
  expect(
    await (await show(await project.text(built("Two bars"), { format: "html" })))
      .getByRole("img", { name: "Two bars" })
      .count(),
  ).toBe(1);
});

test("a chart is drawn under a time limit, and only when it is shown", async () => {
  const hasty = await testProject({ config: { limits: { chartSeconds: 0.001 } } });
  for (const format of ["pdf", "html"])
    expect((await hasty.failure(charted(2, {}, "bar", { x: "n", y: "n" }), { format })).message).toContain(
      "a chart ran past its limit",
    );
  expect((await hasty.pdf(charted(2, {}, "bar", { x: "n", y: "n", visible: false }))).pages).toHaveLength(1);
});

test.each([
  [(b) => b.pageHeader([b.chart("bar", { x: "n", y: "n" })]), "cannot stand in a page or column band"],
  [(b) => b.title([b.chart("bars", { x: "n", y: "n" })]), 'Did you mean "bar"?'],
  [(b) => b.title([b.chart("pie", { x: "n", y: "n", stacked: true })]), '"stacked" is not a known option'],
  [(b) => b.title([b.chart("bar", { x: "m", y: "n" })]), "x: no such field"],
  [(b) => b.title([b.chart("bar", { x: "n", y: { N: b.field("n") } })]), "must be an aggregate"],
])("a faulty chart is a definition error", async (band, message) => {
  expect(await project.failure(counting(1).bands((b) => [band(b)]))).toMatchObject({
    code: "invalid-definition",
    message: expect.stringContaining(message),
  });
});

test("a page's picture has its charts' text as the PDF has it, turned and in any script", async () => {
  const name = "case n when 5 then 'المبيعات' else 'R&D <new> ' || n end";
  const built = charted(18, { name }, "bar", { x: "name", y: "n", yLabel: "Legs", colors: ["#ffffff"] });
  const pdf = await pageImage((await project.render(built, { format: "pdf" })).bytes, 1, 2);
  const png = (await project.render(built, { format: "png" })).bytes;
  const [expected, actual] = await Promise.all(
    [pdf, png].map((image) =>
      sharp(image).extract({ left: 0, top: 0, width: 1180, height: 800 }).greyscale().blur(2).raw().toBuffer(),
    ),
  );
  expect(expected.reduce((most, shade, at) => Math.max(most, Math.abs(shade - actual[at])), 0)).toBeLessThan(30);
});

describe("SVG from a user", () => {
  const svgWith = (inside) =>
    Buffer.from(
      `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40"><rect width="40" height="40" fill="${RED}"/>${inside}</svg>`,
    );
  const showing = (inside) => counting(1).bands((b) => [b.detail([b.image(() => svgWith(inside))])]);

  test("runs no script and fetches nothing", async () => {
    const requests = [];
    const server = createServer((request, response) => response.end(String(requests.push(request.url))));
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    const address = `http://127.0.0.1:${server.address().port}`;
    const built = showing(
      `<script>fetch("${address}/script")</script><image href="${address}/image.png" width="40" height="40"/>`,
    );
    const page = await (await show("")).context().browser().newPage();
    await page.setContent(await project.text(built, { format: "html" }), { waitUntil: "networkidle" });
    expect(await page.locator("img").evaluate((image) => image.naturalWidth)).toBe(40);
    for (const format of ["pdf", "svg", "png"])
      await project.render(built, { format }).catch((error) => expect(error.code).toBe("render-failed"));
    server.close();
    expect(requests).toEqual([]);
  });

  test("cannot pull a file of the server's into a PDF", async () => {
    const path = join(ROOT, "assets/logo.svg");
    expect(readFileSync(path, "utf8")).toContain("#1c6b45");
    expect(
      (await project.failure(showing(`<image href="${path}" width="40" height="40"/>`), { format: "pdf" })).code,
    ).toBe("render-failed");
  });
});
