// What happens when a cell fails, in each `onError` mode, and what the metadata and debug mode tell of a run.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { counting } from "../support/database.ts";
import { MEDIA } from "../support/media.ts";
import { testProject } from "../support/project.ts";

const project = await testProject();
const oddOnly = ({ row }) => {
  if (row.n % 2 === 0) throw new Error(`${row.n} is even`);
  return "fine";
};
const failing = (options = {}) =>
  counting(4, {}, options).bands((b) => [b.detail([b.field("n"), b.stack([b.expression(oddOnly)])])]);
const problem = (row) => ({
  place: expect.stringMatching(new RegExp(`^r\\d+ > detail > stack > expression > row ${row}$`)),
  message: `${row} is even`,
});

test.each(["pdf", "html"])(
  "by default the first failing cell stops the %s, naming report, band and row",
  async (format) => {
    expect(await project.failure(failing(), { format })).toMatchObject({ code: "cell-failed", problems: [problem(2)] });
  },
);

test.each(["pdf", "html"])("collect lists every failure of the %s, once", async (format) => {
  expect(await project.failure(failing({ onError: "collect" }), { format })).toMatchObject({
    summary: "2 cells could not be computed.",
    problems: [problem(2), problem(4)],
  });
});

test.each(Object.keys(MEDIA))("continue marks the cell in %s, and warns", async (medium) => {
  const seen = await MEDIA[medium](project, failing(), { onError: "continue" });
  expect(seen.texts.join(" ")).toBe("1 fine 2 #ERROR 3 fine 4 #ERROR");
  expect(await seen.color("#b3261e")).toBeDefined();
  const { metadata } = await project.render(failing({ onError: "continue" }), { format: medium });
  expect(metadata.warnings).toEqual([
    expect.stringMatching(/row 2: 2 is even$/),
    expect.stringMatching(/row 4: 4 is even$/),
  ]);
});

test("a band whose condition fails is not hidden", async () => {
  const report = counting(2, {}, { onError: "continue" }).bands((b) => [
    b.detail([b.field("n")], { visible: oddOnly }),
  ]);
  expect(await project.lines(report)).toEqual(["1", "2"]);
});

test("a total never goes on without a row", async () => {
  const report = counting(4, {}, { onError: "continue" })
    .variables((v) => ({ total: v.count(oddOnly) }))
    .table({ n: {} });
  expect((await project.failure(report)).message).toMatch(/variables > "total" > row 2: 2 is even/);
});

test.each([
  ["a sum of text", (b) => b.sum(() => "1"), '"1" is not a number'],
  ["an async expression", (b) => b.expression(async () => 1), "cannot be async"],
  ["a number format for text", (b) => b.expression(() => "x", { format: "currency" }), '"x" is not a number'],
  ["bytes that are no image", (b) => b.image(() => Buffer.from("hello")), "not a readable PNG"],
  ["a bad style for a row", (b) => b.field("n", { style: () => ({ color: "red;}" }) }), "is not a colour"],
])("%s is a failure", async (_, element, message) => {
  expect((await project.failure(counting(1).bands((b) => [b.detail([element(b)])]))).message).toContain(message);
});

test("the metadata carries counts and timings", async () => {
  const now = new Date("2024-03-15T12:00Z");
  const { metadata } = await project.pdf(counting(60, { third: "n % 3" }).groupBy("third").table({ n: {} }), {
    now,
    locale: "de",
  });
  expect(metadata).toEqual({
    generatedAt: now.toISOString(),
    locale: "de",
    timeZone: "UTC",
    rows: 60,
    groups: { third: 3 },
    pages: 2,
    limited: false,
    warnings: [],
    timings: { query: expect.any(Number), render: expect.any(Number) },
  });
});

test("debug mode shows the SQL with its values, and the template with its data", async () => {
  const debug = join(project.directory, "debug");
  await project.render(counting(3, { word: "'needle'" }).table({ word: {} }), { format: "pdf", debug });
  const read = (name) => readFileSync(join(debug, name), "utf8");
  expect(readdirSync(debug)).toEqual(
    expect.arrayContaining(["data.json", "greenbar.typ", "query.sql", "template.typ"]),
  );
  expect(read("query.sql")).toMatch(/generate_series\(1, \$1::int\).*\n-- \$1 = "3"/);
  expect(read("data.json")).toContain("needle");
  expect(read("template.typ")).toContain('json("/data.json")');
  expect(read("template.typ")).not.toContain("needle");
});
