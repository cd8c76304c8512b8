// The options of bands and of the basic elements, each checked in HTML and in PDF.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { customType } from "drizzle-orm/pg-core";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { counting, reportOver } from "../support/database.ts";
import { ROOT } from "../support/folder.ts";
import { MEDIA, WIDTH } from "../support/media.ts";
import { testProject } from "../support/project.ts";

const RED = "#ff0000";
const BLUE = "#0000ff";
const GREEN = "#00aa00";
const block = (width, height, background) => sharp({ create: { width, height, channels: 3, background } });
/** 60 by 30 points, with a blue square of 15 in the middle. */
const picture = await block(80, 40, RED)
  .composite([{ input: await block(20, 20, BLUE).png().toBuffer() }])
  .png()
  .toBuffer();
const project = await testProject({
  files: {
    "picture.png": picture,
    "picture.svg": `<svg xmlns="http://www.w3.org/2000/svg" width="80" height="40"><rect width="80" height="40" fill="${GREEN}"/></svg>`,
    "fonts/brand.ttf": readFileSync(
      join(ROOT, "node_modules/@expo-google-fonts/noto-sans-thai/400Regular/NotoSansThai_400Regular.ttf"),
    ),
  },
});
const LINE = 9 * 1.3;
const ROW = LINE + 4;
const LONG = "one two three four five six seven eight nine ten eleven twelve";
const near = (expected, within = 1.5) =>
  expect.toSatisfy((actual) => Math.abs(actual - expected) <= within, `within ${within} of ${expected}`);

describe.each(Object.keys(MEDIA))("in %s", (medium) => {
  const see = (report, options) => MEDIA[medium](project, report, options);
  const bands = (define, options = {}, rows = 1) => see(counting(rows, {}, options).bands(define));
  const cells = (define, options = {}) => bands((b) => [b.detail(define(b), { columns: undefined, ...options })]);
  const inColumns = (columns, define) =>
    see(
      counting(1)
        .columns(columns)
        .bands((b) => [b.detail(define(b))]),
    );

  describe("style", () => {
    test("font family, size, weight and slant", async () => {
      const styles = {
        a: { fontSize: 20 },
        b: { fontWeight: "bold" },
        c: { fontWeight: "medium", fontStyle: "italic" },
        d: { fontFamily: "Noto Sans Thai" },
      };
      const seen = await inColumns(4, (b) => Object.entries(styles).map(([text, style]) => b.label(text, { style })));
      expect(seen.all.map(({ font, size }) => [font, Math.round(size)])).toEqual([
        ["Inter-400", 20],
        ["Inter-700", 9],
        ["Inter-500Italic", 9],
        ["NotoSansThai-400", 9],
      ]);
    });

    test("colour, background, padding and border", async () => {
      const style = {
        color: RED,
        fontSize: 20,
        background: BLUE,
        padding: { start: 30, top: 10, bottom: 0 },
        borderBottom: { width: 4, color: GREEN },
      };
      const seen = await inColumns("200pt 1fr", (b) => [b.label("H", { style })]);
      expect(await seen.color(RED)).toMatchObject({ x: near(31.5) });
      expect(await seen.color(BLUE)).toMatchObject({ x: near(0), width: near(200), height: near(35, 2) });
      expect(await seen.color(GREEN)).toMatchObject({ width: near(200), height: near(4) });
    });

    test.each([
      ["borderTop", 200, 2],
      ["borderStart", 2, 17],
      ["borderEnd", 2, 17],
      ["border", 202, 19],
    ])("%s", async (side, width, height) => {
      const seen = await inColumns("50pt 200pt 1fr", (b) => [
        null,
        b.label("a", { style: { [side]: { width: 2, color: RED } } }),
      ]);
      expect(await seen.color(RED)).toMatchObject({
        x: near(side === "borderEnd" ? 249 : 49.5, 2),
        width: near(width, 2),
        height: near(height, 2),
      });
    });

    test("horizontal alignment, and numbers with their headers to the right", async () => {
      const seen = await see(
        counting(1)
          .columns("100pt 100pt 100pt 1fr")
          .bands((b) => [
            b.columnHeader(["A", "B", "C", "D"].map((text) => b.label(text))),
            b.detail([
              b.label("a"),
              b.label("b", { style: { textAlign: "center" } }),
              b.label("c", { style: { textAlign: "right" } }),
              b.field("n"),
            ]),
          ]),
      );
      for (const texts of [
        ["a", "b", "c", "1"],
        ["A", "B", "C", "D"],
      ]) {
        const [a, b, c, d] = texts.map(seen.text);
        expect(a.x).toEqual(near(4));
        expect(b.x + b.width / 2).toEqual(near(150));
        expect(c.right).toEqual(near(296));
        expect(d.right).toEqual(near(WIDTH - 4));
      }
    });

    test("headers to the right above totals, in a report with no details", async () => {
      const seen = await see(
        counting(2, { g: "'x'::text" })
          .groupBy("g")
          .columns("100pt 100pt 1fr")
          .bands((b) => [
            b.columnHeader(["A", "B", "C"].map((text) => b.label(text))),
            b.groupFooter("g", [b.key("g"), b.sum("n")]),
            b.summary([b.label("All", { span: 2 }), b.max("n")]),
          ]),
      );
      expect(seen.text("A").x).toEqual(near(4));
      expect(seen.text("B").right).toEqual(near(196));
      expect(seen.text("C").right).toEqual(near(WIDTH - 4));
    });

    test("justified text fills every line but the last", async () => {
      const { all } = await inColumns("120pt 1fr", (b) => [b.label(LONG, { style: { textAlign: "justify" } })]);
      const ends = [...new Set(all.map(({ y }) => y))].map((y) =>
        Math.max(...all.filter((each) => each.y === y).map(({ x, width }) => x + width)),
      );
      expect(ends).toEqual([near(116), near(116), expect.toSatisfy((end) => end < 100)]);
    });

    test("vertical alignment, band height and line height", async () => {
      const seen = await cells(
        (b) => [
          ...["top", "middle", "bottom"].map((verticalAlign) => b.label(verticalAlign, { style: { verticalAlign } })),
          b.label("x\ny", { style: { lineHeight: 3 } }),
        ],
        { height: 100 },
      );
      expect(["top", "middle", "bottom"].map((text) => seen.text(text).y)).toEqual([
        near(ROW / 2),
        near(50),
        near(100 - ROW / 2),
      ]);
      expect(seen.text("y").y - seen.text("x").y).toEqual(near(27));
    });

    test("a style may depend on the row, and text properties pass down from the band", async () => {
      const seen = await bands(
        (b) => [
          b.detail([b.stack([b.field("n", { style: ({ row }) => row.n === 2 && { fontWeight: "bold" } })])], {
            style: ({ row }) => ({ fontSize: 10 * row.n }),
          }),
        ],
        {},
        2,
      );
      expect(seen.all).toMatchObject([
        { font: "Inter-400", size: near(10, 0.1) },
        { font: "Inter-700", size: near(20, 0.1) },
      ]);
    });

    test("a format's condition sets colour and background", async () => {
      const format = { when: [{ if: (n) => n === 2, pattern: "'H'0", color: RED, background: BLUE }] };
      const seen = await bands((b) => [b.detail([b.field("n", { format, style: { fontSize: 20 } })])], {}, 2);
      expect(seen.texts).toEqual(["1", "H2"]);
      expect(await seen.color(BLUE)).toMatchObject({ y: near(30), height: near(30) });
      expect((await seen.color(RED)).y).toBeGreaterThan(30);
    });
  });

  describe("theme", () => {
    test("font, size, line height and colours", async () => {
      const theme = {
        fontFamily: "Noto Sans Thai",
        fontSize: 24,
        lineHeight: 2,
        color: RED,
        accent: BLUE,
        muted: GREEN,
        rule: "#ff00ff",
        stripe: "#ffff00",
      };
      const seen = await bands(
        (b) => [b.columnHeader([b.label("H")]), b.detail([b.label("T{n}")]), b.summary([b.line({ thickness: 3 })])],
        { theme },
        2,
      );
      expect(seen.text("T1")).toMatchObject({ font: "NotoSansThai-400", size: near(24, 0.1) });
      expect(await seen.color("#ffff00")).toMatchObject({ height: near(52), width: near(WIDTH) });
      for (const color of [RED, BLUE, GREEN, "#ff00ff"]) expect(await seen.color(color), color).toBeDefined();
    });

    test("the stripe can be turned off", async () => {
      const stripe = async (theme) =>
        (await (await bands((b) => [b.detail([b.field("n")])], { theme }, 2)).color("#f0f6f1"))?.area ?? 0;
      expect(await stripe({})).toBeGreaterThan(5000);
      expect(await stripe({ stripe: false })).toBeLessThan(5);
    });

    test("a project's theme is the default, with its logo, and a report's is laid over it", async () => {
      const themed = await testProject({
        config: { theme: { logo: "logo.png", fontSize: 12, stripe: GREEN } },
        files: { "logo.png": picture },
      });
      const seen = await MEDIA[medium](themed, counting(2, {}, { theme: { fontSize: 14 } }).table({ n: {} }));
      expect(seen.text("1").size).toEqual(near(14, 0.1));
      expect(await seen.color(GREEN)).toBeDefined();
      expect(await seen.color(RED)).toMatchObject({ x: near(WIDTH - 64), height: near(30) });
    });
  });

  describe("bands", () => {
    const gapTo = async (options, text = "a") =>
      (await bands((b) => [b.detail([b.label(text)], options), b.detail([b.label("next")])])).text("next").y - ROW / 2;

    test("height, canShrink and padding", async () => {
      expect(await gapTo({ height: "20mm" })).toEqual(near(56.7));
      expect(await gapTo({ height: "20mm", canShrink: true })).toEqual(near(ROW));
      expect(await gapTo({ height: "20mm", canShrink: true }, "")).toEqual(near(0));
      expect(await gapTo({ padding: { top: 10, bottom: 20 } })).toEqual(near(ROW + 30));
      expect((await cells((b) => [b.label("a")], { padding: { start: 40 } })).text("a").x).toEqual(near(44));
    });

    test("a band grows with its text, unless it may not", async () => {
      const columns = "90pt 1fr";
      expect(await gapTo({ height: 30, columns }, LONG)).toEqual(near(4 * LINE + 4));
      expect(await gapTo({ height: 30, columns, canGrow: false }, LONG)).toEqual(near(30));
      expect(await gapTo({ columns, canGrow: false }, LONG)).toEqual(near(ROW));
    });

    test("a band or an element can be hidden, and a hidden element keeps its cell", async () => {
      const seen = await bands(
        (b) => [
          b.detail([b.label("a{n}", { visible: ({ row }) => row.n > 1 }), b.label("b{n}")], {
            visible: ({ row }) => row.n < 3,
          }),
          b.summary([b.label("z")], { visible: false }),
        ],
        {},
        3,
      );
      expect(seen.texts).toEqual(["b1", "a2", "b2"]);
      expect(seen.text("b1").x).toEqual(near(seen.text("b2").x, 0.1));
    });

    test("a band's style paints its whole width", async () => {
      const seen = await cells((b) => [b.label("a")], { style: { background: RED }, height: 40 });
      expect(await seen.color(RED)).toMatchObject({ width: near(WIDTH), height: near(40) });
    });
  });

  describe("columns", () => {
    const starts = async (columns, texts) =>
      (await inColumns(columns, (b) => texts.map((text) => b.label(text)))).all.map(({ x }) => x - 4);

    test("a count, and widths in pt, mm, % and fr", async () => {
      expect(await starts(4, ["a", "b", "c", "d"])).toEqual([0, 1, 2, 3].map((index) => near((index * WIDTH) / 4)));
      const fixed = 50 + 56.7 + WIDTH / 10;
      expect(await starts("50pt 20mm 10% 1fr 3fr", ["a", "b", "c", "d", "e"])).toEqual(
        [0, 50, 106.7, fixed, fixed + (WIDTH - fixed) / 4].map((x) => near(x)),
      );
    });

    test("an auto column is as wide as its widest cell in any row", async () => {
      const seen = await see(
        counting(3, { word: "repeat('m', n * 5)" })
          .columns("auto 1fr")
          .bands((b) => [b.detail([b.field("word"), b.label("|{n}", { style: { padding: { start: 20 } } })])]),
      );
      expect(seen.text("|1").x).toEqual(near(seen.text("m".repeat(15)).right + 24));
    });

    test("explicit places, empty cells, spans, and cells that go on in the next row", async () => {
      const seen = await inColumns(4, (b) => [
        b.label("a", { span: 2, rowSpan: 2, style: { background: RED } }),
        null,
        b.label("b"),
        b.empty(),
        b.label("c"),
        b.label("d", { column: 1, row: 2 }),
      ]);
      expect(await seen.color(RED)).toMatchObject({ width: near(WIDTH / 2), height: near(2 * ROW) });
      expect(["b", "c", "d"].map(seen.text)).toMatchObject(
        [
          [3, 0],
          [3, 1],
          [1, 2],
        ].map(([column, row]) => ({ x: near(4 + (column * WIDTH) / 4), y: near((row + 0.5) * ROW) })),
      );
    });

    test("a band can have columns of its own", async () => {
      const seen = await see(
        counting(1)
          .columns("50pt 1fr")
          .bands((b) => [b.detail([null, b.label("a")]), b.detail([null, b.label("b")], { columns: "300pt 1fr" })]),
      );
      expect(seen.text("a").x).toEqual(near(54));
      expect(seen.text("b").x).toEqual(near(304));
    });

    test("the table shorthand's width, align, style and ifNull", async () => {
      const seen = await see(
        counting(1, { none: "null::text" }).table({
          n: { width: "200pt", align: "center", style: { fontStyle: "italic" } },
          none: { ifNull: "-" },
        }),
      );
      expect(seen.text("1")).toMatchObject({ x: near(97), font: "Inter-400Italic" });
      expect(seen.text("-").x).toEqual(near(204));
    });

    test("page size, orientation and margins set the width", async () => {
      const seen = await bands((b) => [b.detail([b.field("n")])], {
        page: { size: "a5", orientation: "landscape", margin: { end: 142 } },
      });
      expect(seen.text("1").right).toEqual(near(595.3 - 42 - 142 - 4));
    });
  });

  describe("containers", () => {
    test.each(["grid", "table"])("a %s's gutters, inset, fill and stroke", async (kind) => {
      const options = {
        columns: "100pt 100pt",
        gutter: { column: 30, row: 20 },
        inset: 10,
        fill: (column, row) => (column === 1 && row === 1 ? RED : undefined),
      };
      const make = (b, more = {}) => {
        const first = [b.label("a"), b.label("b")];
        const second = [b.label("c"), b.label("d")];
        return [
          kind === "grid"
            ? b.grid([...first, ...second], { ...options, ...more })
            : b.table({ rows: [first, second] }, { ...options, ...more }),
        ];
      };
      const seen = await cells(make);
      expect(seen.text("d")).toMatchObject({ x: near(140), y: near(LINE + 20 + 20 + 10 + LINE / 2) });
      expect(await seen.color(RED)).toMatchObject({ x: near(130), width: near(100), height: near(LINE + 20) });
      expect(await (await cells((b) => make(b, { stroke: { width: 2, color: BLUE } }))).color(BLUE)).toMatchObject({
        width: near(231, 2),
      });
    });

    test("stacks go down or across, and containers nest", async () => {
      const across = (b) => b.stack([b.label("left"), b.label("right")], { direction: "horizontal", gutter: 25 });
      const seen = await cells((b) => [b.grid([b.stack([b.label("top"), across(b)], { gutter: 10 })], { columns: 1 })]);
      expect(seen.text("left")).toMatchObject({ x: near(4), y: near(1.5 * ROW + 10) });
      expect(seen.text("right")).toMatchObject({ x: near(seen.text("left").right + 33), y: near(seen.text("left").y) });
    });

    test("a table's header and footer, with spans", async () => {
      const seen = await cells((b) => [
        b.table(
          {
            header: [b.label("What"), b.label("Count")],
            rows: [[b.label("x", { rowSpan: 2 }), b.field("n")], [b.count({ format: { pattern: "0.0" } })]],
            footer: [b.label("End", { span: 2 })],
          },
          { columns: "100pt 100pt" },
        ),
      ]);
      expect(
        seen.all.toSorted((a, b) => Math.round(a.y - b.y) || a.x - b.x).map(({ text, font }) => `${text} ${font}`),
      ).toEqual(["What Inter-600", "Count Inter-600", "x Inter-400", "1 Inter-400", "1.0 Inter-400", "End Inter-600"]);
      expect(["Count", "1", "1.0"].map((text) => seen.text(text).right)).toEqual([near(196), near(196), near(196)]);
    });
  });

  describe("elements", () => {
    test("lines and boxes", async () => {
      const seen = await inColumns("100pt 100pt 100pt 1fr", (b) => [
        b.line({ thickness: 4, color: RED }),
        b.box({ height: 50, style: { background: BLUE, border: false } }),
        b.line({ thickness: 2, color: GREEN, vertical: true }),
      ]);
      expect(await seen.color(RED)).toMatchObject({ width: near(100), height: near(4), y: near(23) });
      expect(await seen.color(BLUE)).toMatchObject({ x: near(100), width: near(100), height: near(50) });
      expect(await seen.color(GREEN)).toMatchObject({ x: near(249), width: near(2), height: near(46) });
    });

    test.each([
      ["fit", [90, 45], [22.5, 22.5]],
      ["fill", [90, 90], [45, 45]],
      ["stretch", [90, 90], [22.5, 45]],
      ["none", [60, 30], [15, 15]],
    ])("an image that is to %s", async (fit, whole, square) => {
      const seen = await cells((b) => [b.image("picture.png", { width: 90, height: 90, fit })]);
      const size = async (color) =>
        Object.values((({ width, height }) => ({ width, height }))(await seen.color(color)));
      expect(await size(RED)).toEqual(whole.map((each) => near(each)));
      expect(await size(BLUE)).toEqual(square.map((each) => near(each, 4)));
    });

    test("an image from a bytea value, from a callback, and from an SVG file", async () => {
      const stored = await reportOver({ photo: customType({ dataType: () => "bytea" })() }, [
        { photo: `\\x${picture.toString("hex")}` },
        { photo: null },
      ]);
      const seen = await see(
        stored
          .columns(3)
          .bands((b) => [
            b.detail([
              b.image({ field: "photo" }),
              b.image(({ row }) => row.photo),
              b.image("picture.svg", { visible: ({ row }) => row.id === 1 }),
            ]),
          ]),
      );
      expect(await seen.color(RED)).toMatchObject({ x: near(4), width: near(WIDTH / 3 + 60), height: near(30) });
      expect(await seen.color(GREEN)).toMatchObject({ width: near(60), height: near(30) });
    });

    test("links, but never to a script", async () => {
      const seen = await inColumns(3, (b) => [
        b.link("site", "https://example.com/a b"),
        b.field("n", { link: ({ row }) => `mailto:n${row.n}@example.com` }),
        b.link("bad", () => " javascript:alert(1)"),
      ]);
      expect(seen.links).toEqual(["https://example.com/a%20b", "mailto:n1@example.com"]);
      expect(seen.texts).toEqual(["site", "1", "bad"]);
    });

    test("users' text stays text", async () => {
      const texts = [
        "<b>x</b> &amp; </style><script>",
        '#panic("x") $a^2$ *b* _c_ @d \\e',
        "{n} {page} -> -- ... 'q' \"q\"",
      ];
      const stored = await reportOver(
        { text: customType({ dataType: () => "text" })() },
        texts.map((text) => ({ text })),
      );
      expect((await see(stored.bands((b) => [b.detail([b.label("{text}")])]))).texts).toEqual(texts);
    });
  });

  test("a right-to-left locale mirrors the layout, and keeps numbers to the right", async () => {
    const report = counting(1)
      .columns("100pt 100pt 1fr")
      .bands((b) => [
        b.detail([
          b.label("abc", { style: { borderStart: { width: 3, color: RED } } }),
          b.field("n"),
          b.label("end", { style: { textAlign: "end" } }),
        ]),
      ]);
    const seen = await see(report, { locale: "he" });
    expect(seen.text("abc").right).toEqual(near(WIDTH - 4, 3.5));
    expect(seen.text("1").right).toEqual(near(WIDTH - 104, 2));
    expect(seen.text("end").x).toEqual(near(4));
    expect((await seen.color(RED)).x).toEqual(near(WIDTH - 2, 2));
  });
});
