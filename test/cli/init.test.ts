// The command `greenbar init`, over real databases and as a copy of the demo.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { openTestProject } from "greenbar/testing";
import postgres from "postgres";
import { afterAll, expect, test } from "vitest";
import { sql as admin, url } from "../support/database.ts";
import { projectFolder, ROOT, writeFiles } from "../support/folder.ts";
import { greenbar } from "../support/processes.ts";

const cleanUps = [];
afterAll(() => Promise.all(cleanUps.map((cleanUp) => cleanUp())));

function folder(files = {}) {
  const cwd = projectFolder(files);
  cleanUps.push(() => rmSync(cwd, { recursive: true }));
  return cwd;
}

async function database(name, statements) {
  await admin`create database ${admin(name)}`;
  const address = url.replace(/\w+$/, name);
  const sql = postgres(address, { max: 1 });
  cleanUps.push(() => sql.end());
  await sql.unsafe(statements);
  return { address, sql };
}

async function run(directory, id, env = {}) {
  const project = await openTestProject({ directory, env });
  return project.run(id).finally(() => project.close());
}

const read = (cwd, path) => readFileSync(join(cwd, path), "utf8");
const typeFaults = (cwd) =>
  spawnSync(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc")], { cwd, encoding: "utf8" }).stdout;

test("a database of odd names and types gives a schema that compiles and selects, and a report on its best table", async () => {
  const { address, sql } = await database(
    "init_odd",
    `create schema "Back Office";
    create type mood as enum ('it''s fine', 'say "no"');
    create type pair as (a int, b text);
    create domain euros as numeric(12, 2);
    create table "Back Office"."Order Details" (
      id bigserial primary key, "Placed On" timestamptz not null default now(), status mood, "Customer Name" text,
      password_hash text, "apiKey" text, card_type text, "Total Amount" euros);
    insert into "Back Office"."Order Details" select n, '2025-01-01'::date + n, (enum_range(null::mood))[n % 2 + 1],
      'Customer ' || n, 'hunter2', 'hunter2', 'hunter' || n % 2, n * 100.01 from generate_series(1, 40) as n;
    create table invoices (id int primary key, day date, country text, total numeric);
    create table access_tokens as select n as id, 'hunter2' as value, n * 1.5 as total, current_date as day from generate_series(1, 99) as n;
    create table class ("2nd" int, "a b" text, a_b text, "größe" real, "名前" text, "?" int, "x""y" int, constructor text, "__proto__" int,
      words tsvector, picture bytea, span int4range, cash money, spot point, both_ pair, moods mood[], grid int[][], wait interval, note text default 'a''b\`');
    insert into class (words, picture, cash, spot, both_, moods, grid, "x""y") values ('a', 'a', 1, '(1,2)', '(1,b)', '{"it''s fine"}', '{{1}}', 7);
    create table text (date date);
    create table "it's ""odd""" (id int);
    create table events (day date, n int) partition by range (day);
    create table events_all partition of events default;
    create view "Back Office".class as select status, count(*) from "Back Office"."Order Details" group by 1;
    create view broken as select 1 / (n - n) * 1.0 as total from generate_series(1, 2) as n;
    create materialized view report as select 1 as one;`,
  );
  const cwd = folder();
  const { code, stdout } = await greenbar(["init", address], { cwd });
  expect(code).toBe(0);
  expect(stdout).toMatch(/^Wrote:.*\n {2}reports\/order-details.ts\n\nNext:\n {2}npx greenbar dev/s);
  expect(statSync(join(cwd, ".env")).mode & 0o077).toBe(0);
  expect(read(cwd, "schema.ts")).toContain(`{ enum: ["it's fine", "say \\"no\\""] }`);

  const names = [...read(cwd, "schema.ts").matchAll(/^export const (\S+)/gm)].map(([, name]) => name);
  expect(names).toHaveLength(10);
  for (const name of names)
    writeFiles(cwd, {
      [`reports/all-${name}.ts`]: `import { report } from "greenbar"; import { ${name} } from "../schema.ts";
        export default report({ title: "All" }).query(({ db }) => db.select().from(${name})).bands((b) => [b.summary([b.count()])]);`,
    });
  expect(typeFaults(cwd)).toBe("");
  expect(await greenbar(["check"], { cwd })).toMatchObject({ code: 0, stderr: "" });
  expect((await run(cwd, "all-classTable")).records).toMatchObject([{ xY: 7, spot: "(1,2)", moods: ["it's fine"] }]);

  const totals = await sql`
    select coalesce('Total ' || status, 'Grand total') as label, to_char(sum("Total Amount"), 'FM999,999.00') as total
    from "Back Office"."Order Details" group by rollup (status)`;
  const first = await run(cwd, "order-details");
  expect(totals.map(({ label }) => first.row(label))).toEqual(totals.map(Object.values));
  expect(JSON.stringify(first)).not.toContain("hunter");
  expect(first.warnings).toEqual([]);
});

test("it overwrites nothing, and says what is left to do", async () => {
  const { address } = await database(
    "init_large",
    `create table sale (id int primary key, day date, amount int, extra jsonb default jsonb_build_object());
    insert into sale select n, '2020-01-01'::date + n / 100, 1 from generate_series(1, 6000) as n`,
  );
  const own = { ".env": "OTHER=1\n", ".gitignore": "dist\n", "package.json": "{}", "schema.ts": "export {};" };
  const cwd = folder(own);
  const { stdout } = await greenbar(["init", address], { cwd });
  expect(Object.keys(own).map((path) => read(cwd, path))).toEqual(Object.values(own));
  for (const said of [/Left as they were:\n {2}package.json/, /Set DATABASE_URL in .env/, /Add .env and .greenbar/])
    expect(stdout).toMatch(said);
  const { records, warnings } = await run(cwd, "sale", { DATABASE_URL: address });
  expect(records[0].id).toBe(6000);
  expect(warnings).toEqual([expect.stringContaining("limited to 5000 rows")]);
  expect(typeFaults(cwd)).toBe("");
});

test("a table of one column gives a report too, and a list of migrations does not", async () => {
  const { address } = await database(
    "init_bare",
    "create table reading (value real); create table migrations as select 1 as id, 'first' as name, now() as at",
  );
  const cwd = folder();
  expect((await greenbar(["init"], { cwd, env: { DATABASE_URL: address } })).stdout).toContain("has rows yet");
  expect((await run(cwd, "reading")).rows).toContainEqual(["There is no data to show."]);
});

test("without a URL it copies the demo, whose reports fit the demo's database", async () => {
  const cwd = folder();
  expect((await greenbar(["init"], { cwd })).code).toBe(0);
  expect(readdirSync(join(cwd, "reports"))).toEqual(readdirSync(join(ROOT, "reports")));
  expect(await greenbar(["check"], { cwd, env: { DATABASE_URL: process.env.TEST_DEMO_URL } })).toMatchObject({
    code: 0,
    stderr: "",
  });
});

test.each([
  ["oracle://localhost/shop", "is not a PostgreSQL URL"],
  [url.replace(/\w+$/, "absent"), "the server has no database of that name"],
  [url.replace(/\w+$/, "postgres"), "has no table or view"],
])("a URL in .env that leads to no data is explained, and nothing is written (%#)", async (address, message) => {
  const cwd = folder({ ".env": `DATABASE_URL=${address}` });
  expect(await greenbar(["init"], { cwd })).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
  expect(existsSync(join(cwd, "package.json"))).toBe(false);
});
