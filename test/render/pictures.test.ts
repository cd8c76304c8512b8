// Page backgrounds, and photographs scaled for print.
import { readFileSync } from "node:fs";
import { sql } from "drizzle-orm";
import { expr, report } from "greenbar";
import sharp from "sharp";
import { expect, test } from "vitest";
import { writeFiles } from "../support/folder.ts";
import { pageImage } from "../support/pdf.ts";
import { testProject } from "../support/project.ts";

const RED = [255, 0, 0];
const BLUE = [0, 0, 255];
const WHITE = [255, 255, 255];
const SIZE = { width: 200, height: 300 };

const letterhead = readFileSync("assets/letterhead.pdf");
const project = await testProject({
  files: {
    "letterhead.pdf": letterhead,
    "cut.pdf": letterhead.subarray(0, 40),
    "locked.pdf": Buffer.from(letterhead.toString("latin1").replace("/Root", "/Encrypt 1 0 R /Root"), "latin1"),
    "square.svg":
      '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><path d="M0 0h9v9H0z" fill="red"/></svg>',
  },
});

const rows = (page, count = 1) =>
  report({ title: "Letters", page: { size: SIZE, ...page } })
    .query(({ db }) =>
      db
        .select({ i: expr.integer`v.i`, letter: expr.integer`(v.i + 1) / 2` })
        .from(sql`generate_series(1, ${count}::int) as v(i)`),
    )
    .columns(1);
const pages = (page, count = 1) => rows(page, count).bands((b) => [b.detail([b.field("i")], { height: 150 })]);

/** Each channel is rounded to off or on. */
async function colorAt(png, left, top) {
  const pixel = await sharp(png).extract({ left, top, width: 1, height: 1 }).removeAlpha().raw().toBuffer();
  return [...pixel].map((channel) => (channel < 128 ? 0 : 255));
}

test("a PDF that Greenbar made is a letterhead, in the PDF and in the picture of a page", async () => {
  const stationery = await project.pdf(pages({ background: "#ff0000", laterBackground: "#0000ff" }, 2));
  writeFiles(project.directory, { "own.pdf": stationery.bytes });
  const letter = pages({ background: "own.pdf", laterBackground: { file: "own.pdf", page: 2 } }, 2);
  const { bytes } = await project.pdf(letter);
  expect(await colorAt(await pageImage(bytes, 1, 1), 5, 5)).toEqual(RED);
  expect(await colorAt(await pageImage(bytes, 2, 1), 5, 5)).toEqual(BLUE);
  const shown = await project.render(letter, { format: "png", page: 2 });
  expect(await colorAt(shown.bytes, 5, 5)).toEqual(BLUE);
});

test("each letter of a run starts on the first background, which keeps its proportions and is no figure", async () => {
  const letters = rows({ background: { color: "#0000ff", file: "square.svg" }, laterBackground: false }, 3)
    .groupBy("letter", { newPage: true, restartPageNumbers: true })
    .bands((b) => [b.detail([b.field("i")], { height: 150 })]);
  const { bytes, pages } = await project.pdf(letters, { standard: "ua-1" });
  const second = await pageImage(bytes, 2, 1);
  const third = await pageImage(bytes, 3, 1);
  expect(await colorAt(second, 5, 150)).toEqual(WHITE);
  expect(await colorAt(third, 5, 150)).toEqual(RED);
  expect(await colorAt(third, 5, 45)).toEqual(BLUE);
  expect(JSON.stringify(await pages[0].page.getStructTree())).not.toContain("Figure");
});

test.each([
  ["none.pdf", 'there is no image "none.pdf"'],
  ["../out.pdf", "is outside the project"],
  ["cut.pdf", "the PDF is damaged"],
  ["locked.pdf", "the PDF is encrypted"],
  [{ file: "letterhead.pdf", page: 3 }, "has no page 3: it has 2"],
  [{ file: "square.svg", page: 1 }, "is not a PDF"],
  [{ color: "#ffffff", fit: "fill" }, "need a `file`"],
  ["letterhead.pdf", 'the standard "a-2b" cannot hold'],
])("the background %j is refused", async (background, reason) => {
  const { problems } = await project.failure(pages({ background }), { format: "pdf", standard: "a-2b" });
  expect(problems[0].message).toContain(reason);
});

test("a PDF is no image in a cell", async () => {
  const { problems } = await project.failure(rows({}).bands((b) => [b.detail([b.image("letterhead.pdf")])]));
  expect(problems[0].message).toContain("a PDF can only be a page's background");
});

test("photographs are scaled to 300 dpi, upright and transparent, and small ones are left alone", async () => {
  const plain = (width, height, background) => sharp({ create: { width, height, channels: 4, background } });
  const halves = (right) => plain(600, 600, "red").extend({ right: 600, background: right });
  // Turned a quarter clockwise, the red left half is on top.
  const sideways = await halves("blue").withMetadata({ orientation: 6 }).withIccProfile("p3").jpeg().toBuffer();
  const clear = await halves("#00000000").png().toBuffer();
  const small = await plain(20, 20, "red").png().toBuffer();
  const album = rows({}).bands((b) =>
    [sideways, clear, small].map((photo) => b.detail([b.image(() => photo, { width: "0.5in" })])),
  );
  const svg = await project.text(album, { format: "svg" });
  const [upright, scaled, kept] = [...svg.matchAll(/base64,([^"]+)/g)].map(([, data]) => Buffer.from(data, "base64"));
  expect(await sharp(upright).metadata()).toMatchObject({ format: "jpeg", width: 150, height: 300 });
  expect(await colorAt(upright, 140, 10)).toEqual(RED);
  expect(await colorAt(upright, 10, 290)).toEqual(BLUE);
  // Read without its profile, this red would be (234, 51, 35).
  const [, green] = await sharp(upright).raw().toBuffer();
  expect(green).toBeLessThan(15);
  expect(await sharp(scaled).metadata()).toMatchObject({ width: 150, height: 75 });
  expect((await sharp(scaled).stats()).isOpaque).toBe(false);
  expect(kept).toEqual(small);
  const html = await project.text(album, { format: "html" });
  const inHtml = [...html.matchAll(/<img src="[^,]+,([^"]+)/g)].map(([, data]) => Buffer.from(data, "base64"));
  expect(inHtml).toEqual([upright, scaled, small]);
});
