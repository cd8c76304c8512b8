// Random reports are printed as PDF and read back, to check what must hold on every page of any report.
import { sql as raw } from "drizzle-orm";
import { integer, numeric, text } from "drizzle-orm/pg-core";
import fc from "fast-check";
import { Decimal, expr, report } from "greenbar";
import { expect, test } from "vitest";
import { sql, tableOf } from "../support/database.ts";
import { testProject } from "../support/project.ts";

const project = await testProject();
const MARGIN = 24;

const words = fc.array(
  fc.oneof(
    { weight: 20, arbitrary: fc.constantFrom("lorem", "ipsum", "Ærø", "well-known", "μέλι", "чай", "\n") },
    fc.constant("w".repeat(60)),
  ),
  { maxLength: 6 },
);
const rows = fc.array(
  fc.record({
    outer: fc.nat(3),
    inner: fc.nat(2),
    amount: fc.integer({ min: -9_999_999, max: 99_999_999 }).map((cents) => (cents / 100).toFixed(2)),
    note: fc.oneof(
      { weight: 30, arbitrary: words.map((all) => all.join(" ")) },
      fc.nat(150).map((count) => "lorem ipsum ".repeat(count)),
    ),
  }),
  { minLength: 1, maxLength: 70, size: "max" },
);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const band = fc.record({
  height: maybe(fc.integer({ min: 5, max: 34 })),
  padding: maybe(fc.record({ top: fc.nat(6), bottom: fc.nat(6) })),
});
const group = fc.record({
  header: maybe(band),
  footer: maybe(band),
  options: fc.record(
    { newPage: fc.boolean(), restartPageNumbers: fc.boolean(), keepTogether: fc.boolean() },
    { requiredKeys: [] },
  ),
});
const shapes = fc.record({
  size: fc.record({ width: fc.integer({ min: 320, max: 600 }), height: fc.integer({ min: 400, max: 700 }) }),
  fontSize: fc.integer({ min: 7, max: 11 }),
  columns: fc.constantFrom("70pt 1fr 70pt", "auto auto auto", "25% 2fr 1fr"),
  groups: fc.array(group, { maxLength: 2 }),
  title: maybe(band),
  columnHeader: maybe(band),
  detail: band,
  keepTogether: fc.boolean(),
  align: fc.constantFrom("start", "justify", "center"),
  verticalAlign: fc.constantFrom("top", "middle"),
  summary: band,
});

function build(table, shape) {
  const names = ["outer", "inner"].slice(0, shape.groups.length);
  const start = report({
    title: "Random",
    page: { size: shape.size, margin: MARGIN },
    theme: { fontSize: shape.fontSize },
  }).query(({ db }) => db.select().from(table).orderBy(table.id));
  // A letter before each figure says what it is: Amount, Subtotal, Grand total, Page total, Brought or Carried forward.
  const marked = (letter) => ({ column: 2, format: { pattern: `'${letter}'0.00;'${letter}'-0.00` } });
  return names
    .reduce((built, name, level) => built.groupBy(name, shape.groups[level].options), start)
    .variables((v) => ({ balance: v.sum("amount") }))
    .columns(shape.columns)
    .bands((b) => {
      const optional = (options, make) => (options ? [make(options)] : []);
      return [
        ...optional(shape.title, (options) => b.title([b.label("TITLE")], options)),
        ...optional(shape.columnHeader, (options) => b.columnHeader([b.variable("balance", marked("B"))], options)),
        ...names.flatMap((name, level) => [
          ...optional(shape.groups[level].header, (options) =>
            b.groupHeader(name, [b.label("HEAD", { span: 3 })], options),
          ),
          ...optional(shape.groups[level].footer, (options) =>
            b.groupFooter(name, [b.sum("amount", marked("S"))], options),
          ),
        ]),
        b.detail(
          [
            b.label("#{id}"),
            b.field("note", { style: { textAlign: shape.align, verticalAlign: shape.verticalAlign } }),
            b.field("amount", marked("A")),
          ],
          { ...shape.detail, keepTogether: shape.keepTogether },
        ),
        b.columnFooter([b.sum("amount", marked("P"))]),
        b.columnFooter([b.variable("balance", marked("C"))]),
        b.summary([b.sum("amount", marked("G"))], shape.summary),
        b.pageFooter([b.label("{page}/{pages}")]),
      ];
    });
}

const amounts = (items, letter) =>
  items.flatMap(({ text }) =>
    [...text.matchAll(new RegExp(`${letter}(-?\\d+\\.\\d\\d)`, "g"))].map(([, amount]) => amount),
  );
const total = (texts) => Decimal.sum(0, ...texts).toFixed(2);
/** From the top of the capitals to the foot of the descenders. */
const inkBounds = ({ x, y, width, size }) => ({
  left: x,
  right: x + width,
  top: y - 0.8 * size,
  bottom: y + 0.22 * size,
});

function checkGeometry({ items, width, height }) {
  const boxes = items.map(inkBounds);
  const outside = boxes.filter(
    ({ left, right, top, bottom }) =>
      Math.min(left, top) < MARGIN || right > width - MARGIN || bottom > height - MARGIN,
  );
  const overlapping = boxes.filter((a, index) =>
    boxes
      .slice(0, index)
      .some((b) => a.left < b.right - 0.1 && b.left < a.right - 0.1 && a.top < b.bottom && b.top < a.bottom),
  );
  expect({ outside, overlapping }).toEqual({ outside: [], overlapping: [] });
}

test("random reports read back whole, in order, apart, inside the margins, and adding up", async () => {
  const property = fc.asyncProperty(rows, shapes, async (data, shape) => {
    const { table, name } = await tableOf(
      { outer: integer(), inner: integer(), amount: numeric(), note: text() },
      data,
    );
    const order = ['"outer"', '"inner"'].slice(0, shape.groups.length).concat("id");
    const expected = await sql.unsafe(`select id, note, sum(amount) over () as total from ${name} order by ${order}`);
    const { pages } = await project.pdf(build(table, shape));
    const all = pages.flatMap(({ items }) => items);
    const printed = all.map(({ text }) => text).join(" ");

    expect([...printed.matchAll(/#(\d+)/g)].map(([, id]) => Number(id))).toEqual(expected.map(({ id }) => id));
    const letters = (text) => text.replace(/\(continued\)|[A-Z\d\s#./-]/g, "");
    expect(letters(printed)).toBe(letters(expected.map(({ note }) => note).join("")));
    expect(total(amounts(all, "P"))).toBe(expected[0].total);
    expect(amounts(all, "G")).toEqual([expected[0].total]);

    let balance = "0.00";
    let previous = { number: 0, count: 0 };
    for (const page of pages) {
      checkGeometry(page);
      const { items } = page;
      const own = total(amounts(items, "A"));
      if (shape.columnHeader) expect(amounts(items, "B")).toEqual([balance]);
      balance = total([balance, own]);
      expect(amounts(items, "P"), "the page's total").toEqual([own]);
      expect(amounts(items, "C"), "the balance carried").toEqual([balance]);

      const body = items
        .map(({ text }) => text)
        .filter((text) => !/^([BPC]-?\d|\d+\/|TITLE|HEAD \(|\(continued)/.test(text));
      expect(body.at(-1), "a stranded header").not.toBe("HEAD");
      expect(body[0], "a total alone at the top").not.toMatch(/^[SG]-?\d/);

      const [number, count] = items.at(-1).text.split("/").map(Number);
      if (previous.number === previous.count) expect(number).toBe(1);
      else expect({ number, count }).toEqual({ number: previous.number + 1, count: previous.count });
      previous = { number, count };
    }
    expect(previous.number).toBe(previous.count);
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 7),
    numRuns: Number(process.env.RUNS ?? 40),
    endOnFailure: true,
  });
});

const documentShapes = fc.record({
  size: fc.record({ width: fc.integer({ min: 360, max: 600 }), height: fc.integer({ min: 300, max: 600 }) }),
  flow: maybe(fc.record({ columns: fc.integer({ min: 2, max: 3 }), direction: fc.constantFrom("down", "across") })),
  newPage: fc.constantFrom(false, true, "odd"),
  keepTogether: fc.boolean(),
  align: fc.constantFrom("start", "justify"),
  subreportRows: fc.integer({ min: 1, max: 30 }),
});
const richRows = fc.array(
  fc.record({ outer: fc.nat(3), words: fc.oneof(fc.nat(8), fc.nat(8), fc.nat(300)), items: fc.nat(2) }),
  { minLength: 1, maxLength: 16, size: "max" },
);

const toMarkdown = ({ words, items }) =>
  `${"**lorem** ipsum *dolor* ".repeat(words)}\n\n${"- sit amet\n".repeat(items)}`;

function buildDocument(table, { size, flow, newPage, keepTogether, align, subreportRows }) {
  const grouped = report({ title: "Random", page: { size, margin: MARGIN } })
    .query(({ db }) => db.select().from(table).orderBy(table.id))
    .groupBy("outer", { newPage })
    .columns(1);
  const lines = (own) =>
    own
      .query(({ db }) => db.select({ x: expr.integer`r.x` }).from(raw`generate_series(1, ${subreportRows}::int) r(x)`))
      .bands((b) => [b.detail([b.label("L{x}")]), b.summary([b.label("SUM")])]);
  return (flow ? grouped.flow(flow) : grouped).bands((b) => [
    b.groupHeader("outer", [b.label("HEAD")], { repeatOnPages: false }),
    b.detail([b.label("#{id}"), b.markdown(b.field("note"), { style: { textAlign: align } })], { keepTogether }),
    b.groupFooter("outer", [b.subreport(lines)], { keepTogether }),
  ]);
}

test("random documents with rich text, columns, odd starts and subreports read back whole and apart", async () => {
  const property = fc.asyncProperty(richRows, documentShapes, async (data, shape) => {
    const stored = data.map((row) => ({ outer: row.outer, note: toMarkdown(row) }));
    const { table, name } = await tableOf({ outer: integer(), note: text() }, stored);
    const expected = await sql.unsafe(`select id, "outer", note from ${name} order by "outer", id`);
    const groupCount = new Set(expected.map(({ outer }) => outer)).size;
    const { pages } = await project.pdf(buildDocument(table, shape));
    const printed = pages.flatMap(({ items }) => items.map(({ text }) => text)).join(" ");
    const numbersAfter = (mark) => [...printed.matchAll(new RegExp(`${mark}(\\d+)`, "g"))].map(([, n]) => Number(n));

    expect(numbersAfter("#")).toEqual(expected.map(({ id }) => id));
    const letters = (text) => text.replace(/[^a-z]/g, "");
    const [found, wanted] = [printed, expected.map(({ note }) => note).join("")].map(letters);
    // Rows that stand side by side and go on over a break are read in turns.
    if (shape.flow?.direction === "across") expect([...found].sort()).toEqual([...wanted].sort());
    else expect(found).toBe(wanted);
    const subreport = Array.from({ length: shape.subreportRows }, (_, index) => index + 1);
    expect(numbersAfter("L")).toEqual(Array(groupCount).fill(subreport).flat());

    for (const [index, page] of pages.entries()) {
      checkGeometry(page);
      const texts = page.items.map(({ text }) => text);
      expect(texts.at(-1), "a stranded header").not.toBe("HEAD");
      expect(texts[0], "a subreport's total alone at the top").not.toBe("SUM");
      if (shape.newPage) expect(texts.lastIndexOf("HEAD")).toBeLessThanOrEqual(0);
      if (shape.newPage === "odd" && texts[0] === "HEAD") expect(index % 2).toBe(0);
      if (texts.length === 0) expect([shape.newPage, index % 2]).toEqual(["odd", 1]);
    }
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 7),
    numRuns: Number(process.env.RUNS ?? 16),
    endOnFailure: true,
  });
});
