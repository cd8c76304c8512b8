// Markdown, HTML, styled placeholders, hyphenation, turned text and fixed places, in each output.
import { describe, expect, test } from "vitest";
import { counting } from "../support/database.ts";
import { testProject } from "../support/project.ts";
import { readWorkbook } from "../support/workbook.ts";

const project = await testProject();
const MM = 72 / 25.4;
const stacked = (cells, options = {}, fields = {}) =>
  counting(1, fields, options)
    .columns(1)
    .bands((b) => cells(b).map((cell) => b.detail([cell])));
const find = ({ items }, text) => items.find((item) => item.text.includes(text));
const bodyOf = async (report) => (await project.text(report, { format: "html" })).split("<main>")[1];

describe("markup", () => {
  test("blocks become lines with their markers, in JSON and in Excel", async () => {
    const report = stacked((b) => [
      b.markdown("# Terms\n\nOne\nline\\\nnext\n\n- a\n  1. b\n     - c\n- d\n\n9. e\n10. f"),
      b.html(() => "<div>x  <b> y</b><br>z</div><ol start=3><li><p>p</p><p>q</p><li><ul><li>r</ul></ol><p><br></p>"),
      b.html(() => null),
    ]);
    const expected = ["Terms\nOne line\nnext\n• a\n  1. b\n    • c\n• d\n9. e\n10. f", "x y\nz\n3. p\n  q\n4. \n  – r"];
    expect(await project.lines(report)).toEqual([...expected, ""]);
    const { rows } = await readWorkbook((await project.render(report, { format: "xlsx" })).bytes);
    expect(rows.flat().filter(Boolean)).toEqual(expected);
  });

  test("a placeholder's value stays text, and data has no placeholders", async () => {
    const name = "'*a* <b>[x](y) {n} & /?'";
    const report = stacked(
      (b) => [b.markdown("**{name}** [pay](https://example.com/{name})"), b.html("<i>{name}</i>"), b.html(() => "{n}")],
      {},
      { name },
    );
    const text = name.slice(1, -1);
    expect(await project.lines(report)).toEqual([`${text} pay`, text, "{n}"]);
    expect(await bodyOf(report)).toContain(`href="https://example.com/${encodeURIComponent(text)}"`);
  });

  test("markup from data runs nothing and loads nothing", async () => {
    const markup = `</td></table><script>one()</script><style>p{}</style><img src="https://example.com/a.png" alt="pic">
      <a href="javascript:two()" onclick="three()" style="position:fixed">link</a><iframe src="x"></iframe>`;
    const report = stacked((b) => [b.html(() => markup), b.markdown(() => "<script>x</script> ![alt](a.png)")]);
    expect(await project.lines(report)).toEqual(["pic link", "<script>x</script> alt"]);
    expect(await bodyOf(report)).not.toMatch(/<script|<img|<iframe|<a |one\(|two\(|three\(|position:fixed/);
  });

  test("HTML has elements for the formats, and a tagged PDF has tags", async () => {
    const text = "### Head\n\n**b** *i* <u>u</u> ~~s~~ x<sup>2</sup> [l](https://example.com/)\n\n- a\n  1. b";
    const report = stacked((b) => [b.markdown(text)]);
    const body = await bodyOf(report);
    for (const tag of ["h5", "p", "strong", "em", "u", "s", "sup", "a", "ul", "ol", "li"])
      expect(body).toContain(`</${tag}>`);
    const [page] = (await project.pdf(report, { standard: "ua-1" })).pages;
    const roles = ({ role, children = [] }) => [role, ...children.flatMap(roles)];
    expect(roles(await page.page.getStructTree())).toEqual(expect.arrayContaining(["H1", "P", "L", "LI", "Link"]));
    expect((await page.page.getAnnotations()).map(({ url }) => url)).toEqual(["https://example.com/"]);
  });
});

describe("a placeholder's element", () => {
  const label = (options) => stacked((b) => [b.label("Owes {x} now", { values: { x: b.field("n", options) } })]);

  test("has its style, link and visibility honoured in a label", async () => {
    const [page] = (await project.pdf(label({ style: { fontSize: 14 }, link: "https://example.com/" }))).pages;
    expect(find(page, "1").size).toBeCloseTo(14);
    expect(find(page, "now").size).toBeCloseTo(9);
    expect(await page.page.getAnnotations()).toHaveLength(1);
    expect(await project.lines(label({ visible: () => false }))).toEqual(["Owes  now"]);
  });

  test.each([
    [{ dataBar: true }, "dataBar needs a cell of its own"],
    [{ hideRepeats: true }, "hideRepeats needs a cell of its own"],
    [{ style: { padding: 3 } }, "within a text, a style can set"],
    [{ stile: {} }, "stile"],
  ])("with %j is a fault", async (options, message) => {
    expect((await project.failure(label(options))).message).toContain(message);
  });
});

describe("on paper", () => {
  const page = { size: "a4", margin: 50 };

  test("justified lines end at one edge, long words stay in the cell, and runs follow their direction", async () => {
    const report = stacked(
      (b) => [
        b.markdown("some **bold** and *slanted* words ".repeat(20), { style: { textAlign: "justify", padding: 0 } }),
        b.markdown(`**${"W".repeat(200)}**`),
        b.markdown("אבג **דהו** first *second* זחט"),
      ],
      { page },
    );
    const [sheet] = (await project.pdf(report)).pages;
    const baselines = [...new Set(sheet.items.map(({ y }) => y))];
    const ends = baselines.map((y) => Math.max(...sheet.items.filter((i) => i.y === y).map((i) => i.x + i.width)));
    for (const end of ends.slice(0, 3)) expect(end).toBeCloseTo(sheet.width - 50, 0);
    expect(Math.max(...ends)).toBeLessThan(sheet.width - 49.5);
    const lefts = ["זחט", "first", "second", "דהו", "אבג"].map((word) => find(sheet, word).x);
    expect(lefts).toEqual(lefts.toSorted((a, b) => a - b));
  });

  test("words are divided by the element's language, if it asks", async () => {
    const style = { hyphens: "auto" };
    const report = counting(1)
      .columns("60pt")
      .bands((b) => [
        b.detail([b.label("Versicherungsvertrag", { style, locale: "de" })]),
        b.detail([b.markdown("*Versicherungsvertrag*", { style, locale: "de" })]),
        b.detail([b.label("x", { style, locale: "ja" })]),
      ]);
    const { lines, metadata } = await project.pdf(report);
    expect(lines.slice(0, 4)).toEqual(["Versiche-", "rungsver-", "trag", "Versiche-"]);
    expect(metadata.warnings.join()).toContain("no hyphenation patterns for ja");
    expect(await bodyOf(report)).toContain("Ver\u00adsi\u00adche\u00adrungs\u00adver\u00adtrag");
  });

  test("a page break leaves no lone line of a paragraph, and no heading at the foot", async () => {
    const section = (n) => `## H${n}\n\n${`**p${n}${"m".repeat(10)}** `.repeat(4 + n)}`;
    const text = Array.from({ length: 14 }, (_, n) => section(n)).join("\n\n");
    const report = counting(1, {}, { page: { size: "a5", margin: { top: 220, bottom: 220 } } })
      .columns("140pt")
      .bands((b) => [b.detail([b.markdown(() => text)])]);
    const pages = (await project.pdf(report)).pages.map(({ lines }) => lines.map((line) => line.split(" ")[0]));
    expect(pages.some(([first]) => first.startsWith("p"))).toBe(true);
    for (const names of pages) {
      expect(names.at(-1)).toBe(names.at(-2));
      if (names[0].startsWith("p")) expect(names[1]).toBe(names[0]);
    }
  });

  test("a band that cannot grow shortens rich text", async () => {
    const report = counting(1)
      .columns(1)
      .bands((b) => [b.detail([b.markdown("one\n\ntwo\n\nthree")], { height: 36, canGrow: false })]);
    expect((await project.pdf(report)).lines.slice(0, 2)).toEqual(["one", "two…"]);
  });

  test("an element stands at its fixed place and takes no room, and text is turned", async () => {
    const at = { x: "25mm", y: "150mm", width: "80mm" };
    const report = stacked(
      (b) => [
        b.stack([b.label("Window", { style: { padding: 0 } })], { at }),
        b.label("First"),
        b.label("Up", { style: { rotate: -90 } }),
        b.label("Down", { style: { rotate: 90 } }),
      ],
      { page },
    );
    const [sheet] = (await project.pdf(report)).pages;
    expect(find(sheet, "Window").x).toBeCloseTo(25 * MM, 1);
    expect(find(sheet, "Window").y - 150 * MM).toBeCloseTo(find(sheet, "First").y - 52, 1);
    const { items } = await sheet.page.getTextContent();
    const sine = (text) => items.find(({ str }) => str === text).transform[1] / 9;
    expect(sine("Up")).toBeCloseTo(1);
    expect(sine("Down")).toBeCloseTo(-1);
    const workbook = await readWorkbook((await project.render(report, { format: "xlsx" })).bytes);
    expect(workbook.rows.flat()).toEqual(["Window", "First", "Up", "Down"]);
    expect(workbook.sheet.getCell("A3").alignment.textRotation).toBe(90);
  });

  test.each([
    [{ at: { x: "200mm", y: 0, width: "50mm" } }, "reaches off the page"],
    [{ at: { x: 0, y: 0, wide: 3 } }, "wide"],
    [{ style: { rotate: 45 } }, "rotate is 90, -90 or 0"],
  ])("%j is a fault", async (options, message) => {
    expect((await project.failure(stacked((b) => [b.label("x", options)]))).message).toContain(message);
  });
});
