// Groups, totals, crosstabs, charts and sorted records have one order and one notion of equal, whatever the collation.
import { sql as raw } from "drizzle-orm";
import { related, report } from "greenbar";
import postgres from "postgres";
import { afterAll, describe, expect, test } from "vitest";
import { createRecording } from "../../lib/compute/recording.ts";
import { orderKeys } from "../../lib/elements/pivot/keys.ts";
import { cachedSlice } from "../../lib/engine/cached-results.ts";
import { Engine } from "../../lib/engine/engine.ts";
import { sql, url } from "../support/database.ts";
import { testProject } from "../support/project.ts";

await sql`create database byte_order template template0 locale_provider builtin builtin_locale 'C.UTF-8'`;
const urlOf = (database) => Object.assign(new URL(url), { pathname: `/${database}` }).href;
const own = postgres(urlOf("byte_order"), { max: 1 });
await own.unsafe(`
  create schema ordering;
  create extension citext schema ordering;
  create type ordering.size as enum ('small', 'medium', 'large');
  create collation ordering.caseless (provider = icu, locale = '@colStrength=secondary', deterministic = false)`);
await own.end();
await sql`create database swedish template template0 locale_provider icu icu_locale 'sv'`;
await sql`create database plain_ascii template template0 locale_provider libc locale 'C' encoding 'SQL_ASCII'`;

async function open(database: string) {
  const DATABASE_URL = urlOf(database);
  const project = await testProject({ env: { DATABASE_URL } });
  const engine = await Engine.open(project.directory, { DATABASE_URL });
  afterAll(() => engine.close());
  return { project, engine };
}
const byteOrder = await open("byte_order");
const swedish = await open("swedish");
const ascii = await open("plain_ascii");

function over(texts, cast, locale = "en") {
  const list = raw`json_array_elements_text(${JSON.stringify(texts)}::text::json) with ordinality as given(text, id)`;
  return report({ title: "Test", locale }).query(({ db }) =>
    db.select({ id: raw`id`, value: raw.raw(`text::${cast}`) }).from(list),
  );
}

const pivoted = (draft) =>
  draft.bands((b) => [
    b.summary([b.crosstab({ rows: ["value"], columns: [{ by: () => "all" }], values: "id" })]),
    b.summary([b.chart("bar", { x: { by: "value", order: "asc" }, y: "id" })]),
  ]);

const compared = (draft) =>
  pivoted(draft.variables((v) => ({ min: v.min("value"), max: v.max("value"), distinct: v.countDistinct("value") })));

async function withRun({ project, engine }, draft, work, options = {}) {
  const prepared = await engine.prepare(project.idOf(draft), { kind: "operator", user: {} }, {});
  return engine.runs.withRun(prepared, { format: "json", ...options }, work);
}

function pivotKeys({ design, pivots }, index) {
  const { sets, dimensions } = design.pivots[index];
  const keys = pivots[index][sets.findIndex((set) => set.join() === "0")].map((cell) => cell.keys[0]);
  return orderKeys(keys, dimensions[0], "asc").map(({ text }) => text);
}

async function sortedValues(handle) {
  const { value, release } = await cachedSlice(handle, { sort: ["value"], filters: {}, only: [], hidden: [] }, {});
  const texts = Array.from(value.rows, (row) => row[1]);
  release();
  return texts;
}

const WORDS = ["Zebra", "Ärlig", "item 2", "apa", "item 10"];
const BY_BYTES = ["Zebra", "apa", "item 10", "item 2", "Ärlig"];
const IN_GERMAN = ["apa", "Ärlig", "item 10", "item 2", "Zebra"];
const IN_SWEDISH = ["apa", "item 10", "item 2", "Zebra", "Ärlig"];
const CITIES = ["bonn", "Berlin", "BERLIN", "Aachen"];
const UUIDS = ["aaaaaaaa-0000-0000-0000-000000000000", "ffffffff-0000-0000-0000-000000000000"];

describe.each([
  ["byte order gives way to German", byteOrder, over(WORDS, "text", "de"), IN_GERMAN],
  ["byte order gives way to Swedish", byteOrder, over(WORDS, "varchar", "sv-FI"), IN_SWEDISH],
  ["a database's own collation", swedish, over(WORDS, "text", "de"), IN_SWEDISH],
  ["a column's own collation", byteOrder, over(WORDS, 'text collate "sv-x-icu"', "de"), IN_SWEDISH],
  ["a column's own byte order", swedish, over(WORDS, 'text collate "C"'), BY_BYTES],
  ["a database that cannot use ICU", ascii, over(["b", "a", "Z"], "text"), ["Z", "a", "b"]],
  ["an enum", byteOrder, over(["large", "small", "medium"], "ordering.size"), ["small", "medium", "large"]],
  ["UUIDs in Danish, where aa is the last letter", byteOrder, over(UUIDS.toReversed(), "uuid", "da"), UUIDS],
  ["bytes in Danish", byteOrder, over(["\\xff", "\\xaa"], "bytea", "da"), ["\\xaa", "\\xff"]],
  [
    "citext off the search path",
    byteOrder,
    over(CITIES, "ordering.citext"),
    ["Aachen", "Berlin", "bonn"],
    ["Aachen", "Berlin", "BERLIN", "bonn"],
  ],
  [
    "a caseless collation",
    byteOrder,
    over(CITIES, "text collate ordering.caseless"),
    ["Aachen", "Berlin", "bonn"],
    ["Aachen", "Berlin", "BERLIN", "bonn"],
  ],
])("%s", (_, database, draft, distinct, records = distinct) => {
  const grouped = draft.groupBy("value").table({ id: {} });
  const totalled = compared(draft);
  const listed = draft.table({ id: {} });

  test("groups", async () => {
    const { groups } = await withRun(database, grouped, async ({ run }) => ({ groups: [...run.groups[0]] }));
    expect(groups.map(({ key }) => key.text)).toEqual(distinct);
  });

  test("totals, crosstabs and charts", async () => {
    const found = await withRun(database, totalled, async ({ run }) => {
      const [min, max, count] = run.totals.map(({ text }) => text);
      return { min, max, count, crosstab: pivotKeys(run, 0), chart: pivotKeys(run, 1) };
    });
    expect(found).toEqual({
      min: distinct[0],
      max: distinct.at(-1),
      count: String(distinct.length),
      crosstab: distinct,
      chart: distinct,
    });
  });

  test("a crosstab without other comparisons", async () => {
    expect(await withRun(database, pivoted(draft), async ({ run }) => pivotKeys(run, 0))).toEqual(distinct);
  });

  test("sorted records", async () => {
    expect(await withRun(database, listed, sortedValues)).toEqual(records);
  });
});

const sizes = over(["large", "small", "medium", "small"], "ordering.size");
const withMax = (draft) => draft.variables((v) => ({ max: v.max("value") })).table({ id: {} });
const rankedColumns = async ({ run }) => run.resultDescription.comparison.rankedColumns;

test("ranks leave the rows in the query's order", async () => {
  const { records } = await byteOrder.project.json(withMax(sizes));
  expect(records.map(({ value }) => value)).toEqual(["large", "small", "medium", "small"]);
});

test("a limit is told apart from the ranks that follow it", async () => {
  const limited = withMax(over(["small", "medium", "large"], "ordering.size").limit(2));
  const found = await withRun(byteOrder, limited, async ({ run }) => ({
    limited: run.limited,
    max: run.totals[0].text,
  }));
  expect(found).toEqual({ limited: true, max: "medium" });
});

test("plain text is not ranked where the locale sorts it", async () => {
  expect(await withRun(byteOrder, compared(over(WORDS, "text")), rankedColumns)).toEqual([]);
});

test("plain text is not ranked in each row for a crosstab", async () => {
  expect(await withRun(swedish, pivoted(over(WORDS, "text")), rankedColumns)).toEqual([]);
});

test("plain text is not ranked to be counted", async () => {
  const counted = over(WORDS, "text").variables((v) => ({ distinct: v.countDistinct("value") }));
  expect(await withRun(swedish, counted.table({ id: {} }), rankedColumns)).toEqual([]);
});

test("a masked field sorts by what is shown of it", async () => {
  const masked = over(["a-3", "b-2", "c-1"], "text").mask("value", { pattern: "*#" });
  expect(await withRun(swedish, withMax(masked), sortedValues)).toEqual(["*1", "*2", "*3"]);
});

test("a hidden field's rows hold nothing of its order", async () => {
  const rows = await withRun(byteOrder, compared(sizes.mask("value")), async ({ run }) => [...run.rows]);
  expect(new Set(rows.map((row) => JSON.stringify(row.slice(1)))).size).toBe(1);
});

describe("related rows", () => {
  const lines = (db, more = {}) =>
    related.many(
      db
        .select({ size: raw`size::ordering.size`, city: raw`city::ordering.citext`, ...more })
        .from(raw`(values ('medium', 'Bonn'), ('large', 'BONN'), ('small', 'Ulm')) as line(size, city)`),
    );
  const totals = (part) => part.bands((b) => [b.summary([b.min("size"), b.max("size"), b.countDistinct("city")])]);
  const showing = (select, define) =>
    report({ title: "Test" })
      .query(({ db }) => db.select({ lines: select(db) }).from(raw`(values (1)) as one`))
      .bands((b) => [b.detail([b.subreport("lines", define)])]);

  test("compare as the report's own do", async () => {
    expect(await byteOrder.project.lines(showing(lines, totals))).toContain("small|large|2");
  });

  test("do so inside related rows too", async () => {
    const nested = showing(
      (db) => lines(db, { inner: lines(db) }),
      (part) => part.bands((b) => [b.summary([b.subreport("inner", totals)])]),
    );
    expect(await byteOrder.project.lines(nested)).toContain("small|large|2");
  });
});

describe("recorded rows", () => {
  const record = (draft) =>
    withRun(byteOrder, draft, async ({ run }) => {
      const rows = [...run.rows];
      async function* batches() {
        yield rows;
      }
      return { ...JSON.parse(JSON.stringify(createRecording(run))), batches };
    });
  const replayMax = (recording) =>
    withRun(byteOrder, withMax(sizes), async ({ run }) => run.totals[0].text, { recordings: [recording] });

  test("keep their ranks", async () => {
    expect(await replayMax(await record(withMax(sizes)))).toBe("large");
  });

  test("keep the order of a crosstab's keys", async () => {
    const draft = pivoted(sizes);
    const recordings = [await record(draft)];
    const keys = await withRun(byteOrder, draft, async ({ run }) => pivotKeys(run, 0), { recordings });
    expect(keys).toEqual(["small", "medium", "large"]);
  });

  test("are refused if the report has come to need ranks that they lack", async () => {
    await expect(replayMax(await record(sizes.table({ id: {} })))).rejects.toThrow("Run it anew.");
  });

  test("that were stored without orderings still replay", async () => {
    const { sql: text, oids, batches } = await record(sizes.table({ id: {} }));
    expect(await replayMax({ sql: text, oids, batches })).toBe("small");
  });
});
