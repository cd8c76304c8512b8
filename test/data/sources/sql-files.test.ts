// SQL files on PostgreSQL: their parameters, encodings, faults and type declarations.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { eq } from "drizzle-orm";
import { param, report } from "greenbar";
import { expect, test } from "vitest";
import { createSqlFile } from "../../../lib/define/api/sql-file.ts";
import { url } from "../../support/database.ts";
import { documentsProject, hasDocuments } from "../../support/documents.ts";
import { projectFolder, writeFiles } from "../../support/folder.ts";
import { greenbar } from "../../support/processes.ts";
import { testProject } from "../../support/project.ts";

const project = await testProject();
const documents = await documentsProject();
const file = (text) => createSqlFile("reports/_q.sql", text);
const over = (text, params = {}) => report({ title: "Test" }).params(params).query(file(text));
const importing = (name) =>
  `import { report } from "greenbar"; import query from "./${name}"; export default report({ title: "T" }).query(query).table();`;

test("a colon binds a parameter only where it is code", async () => {
  const text = String.raw`/* :no /* :no */ :no */ select ':no' as "a:no", E'\' :no' as b, $x$ :no $x$ as c, (array[1,2,3])[n:n] as d,
    :n::text as e, :day + 1 as f, :period.until as g, n = any(:list) as h, n in (:list) as i, :none is null as j -- :no
    from (select 2 as n) as t;; -- The end`;
  const params = {
    n: param.integer({ default: 5 }),
    day: param.date({ default: "2024-02-28" }),
    period: param.dateRange({ default: { from: "2024-01-01", to: "2024-01-31" } }),
    list: param.integer({ list: true, default: [1, 2] }),
    none: param.text({ list: true, optional: true }),
  };
  expect((await project.json(over(text, params).table())).records).toEqual([
    {
      "a:no": ":no",
      b: "' :no",
      c: " :no ",
      d: [2],
      e: "5",
      f: "2024-02-29",
      g: "2024-02-01",
      h: true,
      i: true,
      j: true,
    },
  ]);
});

const SELECT = "-- Größe\r\nselect 'São €' as city -- one\r, 1 as n";
const western = (text) => Buffer.from(text.replace("€", "\x80"), "latin1");
test.each([
  ["marked", Buffer.from(`\ufeff${SELECT}`)],
  ["little", Buffer.from(`\ufeff${SELECT}`, "utf16le")],
  ["big", Buffer.from(SELECT, "utf16le").swap16()],
  ["western", western(SELECT)],
])("a file in the encoding %s is read", async (name, bytes) => {
  writeFiles(project.directory, { [`reports/_${name}.sql`]: bytes, [`reports/${name}.ts`]: importing(`_${name}.sql`) });
  expect((await project.json(name)).records).toEqual([{ city: "São €", n: 1 }]);
});

test("a text in another code page is refused", async () => {
  const moscow = western("select '\xcc\xee\xf1\xea\xe2\xe0' as city");
  writeFiles(project.directory, { "reports/_ru.sql": moscow, "reports/ru.ts": importing("_ru.sql") });
  expect((await project.failure("ru")).message).toContain("Save it as UTF-8");
});

test.each([
  ["-- 😀\n\nselect :n,\n  totl\nfrom pg_class", 4, 'column "totl" does not exist'],
  ["select 1\nwhere :m > 1", 2, 'Did you mean "n"?'],
  ["select\n:days", 2, "Write :days.from"],
  ["select 1;\n\ndrop table x", 3, "a second statement"],
  ["\ndelete from x", 2, "must hold a select"],
  ["select\n'open", 2, "never closed"],
  ["select\n$1", 2, "binds nothing"],
  ["select 1 as a, 2 as a", 1, 'two columns are named "a"'],
])("%j has a fault in line %i", async (text, line, reason) => {
  const params = { n: param.integer({ default: 1 }), days: param.dateRange({ default: "today" }) };
  const { problems } = await project.failure(over(text, params).table());
  expect(problems).toMatchObject([{ location: `reports/_q.sql:${line}`, message: expect.stringContaining(reason) }]);
});

test("a file is an option list and a subreport's query, under scopes and masks", async () => {
  const numbers = "select n, n::text || '!' as secret from generate_series(1, :count) as n";
  const params = {
    count: param.integer({ default: 3 }),
    pick: param.integer({
      options: file("select generate_series(1, :count) as value"),
      scope: (row) => eq(row.value, 2),
    }),
  };
  const definition = over("select :pick as picked", params)
    .scope(() => true)
    .bands((b) => [
      b.summary([
        b.subreport((sub) =>
          sub
            .query(file(numbers))
            .scope((row) => eq(row.n, 3))
            .table(),
        ),
      ]),
    ]);
  expect(await project.lines(definition, { params: { pick: 2 } })).toEqual(["N|Secret|3|3!"]);
  expect((await project.failure(definition, { params: { pick: 1 } })).code).toBe("invalid-parameter");
  expect((await project.failure(over(numbers, { count: params.count }).mask("secret").table())).code).toBe("forbidden");
  const misspelt = over(numbers, { count: params.count }).scope((row) => eq(row.secrt, "1"));
  expect((await project.failure(misspelt.table())).message).toContain('Did you mean "secret"?');
});

test("types declares each file's fields, and check finds a stale declaration", async () => {
  const cwd = projectFolder({
    "reports/_a.sql": 'select 1 as n, 2.5 as "Net total", now() as at',
    "reports/_unused.sql": "select :days.from as day",
    "reports/a.ts": importing("_a.sql"),
  });
  const options = { cwd, env: { DATABASE_URL: url } };
  const declared = (name) => readFileSync(join(cwd, `reports/${name}.sql.d.ts`), "utf8");
  expect(await greenbar(["types"], options)).toMatchObject({ code: 0, stderr: "" });
  expect(declared("_a")).toContain('SqlFile<{\n  n: "integer";\n  "Net total": "decimal";\n  at: "instant";\n}>');
  expect(declared("_unused")).toContain('day: "date"');
  writeFiles(cwd, { "reports/_a.sql": "select 'one' as n" });
  const stale = expect.stringContaining("reports/_a.sql.d.ts:1: a > query: its declared types are stale");
  expect(await greenbar(["check"], options)).toMatchObject({ code: 1, stderr: stale });
});

test.skipIf(!hasDocuments)("genres and readings run unchanged, which it skips without ../shared", async () => {
  const [{ total }] = await documents.sql`
    select sum(unit_price * quantity) as total from invoice_line join invoice using (invoice_id) where billing_country = 'Brazil'`;
  expect((await documents.json("genres", { params: { country: "Brazil" } })).variables).toEqual({ total });
  const [{ used }] = await documents.sql`select sum(n + 0.10) as used from generate_series(3, 90, 3) as n`;
  expect((await documents.json("readings", { params: { site: "North" } })).variables).toEqual({ total: used });
});
