// The command `greenbar init`, over real databases and as a copy of the demo.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { openTestProject } from "greenbar/testing";
import postgres from "postgres";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { chooseCandidate } from "../../lib/cli/init/candidate.ts";
import { inspectDatabase } from "../../lib/cli/init/database.ts";
import { generateFirstReport } from "../../lib/cli/init/first-report.ts";
import { assignIdentifiers, generateSchemaFile } from "../../lib/cli/init/schema-file.ts";
import { detectPackageManager } from "../../lib/paths/package-manager.ts";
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

/** What the compiler says, once the packages in the generated package.json are there. */
function typeFaults(cwd) {
  const { dependencies, devDependencies } = JSON.parse(read(cwd, "package.json"));
  for (const name of Object.keys({ ...dependencies, ...devDependencies })) {
    const path = join(cwd, "node_modules", name);
    mkdirSync(dirname(path), { recursive: true });
    if (!existsSync(path)) symlinkSync(join(ROOT, "node_modules", name), path);
  }
  writeFiles(cwd, { "variable.ts": "export const region: string | undefined = process.env.REGION;" });
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  return spawnSync(process.execPath, [tsc], { cwd, encoding: "utf8" }).stdout;
}

/** Does the part of `init` that reads the database, in this process. */
async function firstReport(address) {
  const source = await inspectDatabase({ name: "default", url: address, variables: {} });
  onTestFinished(() => source.close());
  const relations = assignIdentifiers(await source.readRelations());
  const { id, code } = generateFirstReport(await chooseCandidate(relations, source), "postgres", true);
  const schema = generateSchemaFile(relations, "postgres", "default");
  const cwd = folder({ "schema.ts": schema, [`reports/${id}.ts`]: code });
  return { id, code, schema, run: () => run(cwd, id, { DATABASE_URL: address }) };
}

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
  expect(stdout).toMatch(/^Wrote:.*\n {2}reports\/order-details.ts\n\nNote:\n {2}Everyone who signs in can open/s);
  expect(stdout).toMatch(/Install Greenbar here.*npm install \S+\.tgz\n/);
  expect(JSON.parse(read(cwd, "package.json")).dependencies).not.toHaveProperty("greenbar");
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
  expect((await greenbar(["schema", "--check"], { cwd })).stdout).toBe("schema.ts is up to date.\n");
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
  const { address, sql } = await database(
    "init_large",
    `create table sale (id int primary key, day date, amount int, extra jsonb default jsonb_build_object());
    insert into sale select n, '2020-01-01'::date + n / 110, 1 from generate_series(1, 6000) as n;
    insert into sale values (0, '9999-12-31', 1)`,
  );
  const manifest = '{ "devDependencies": { "@types/node": "20" } }';
  const own = { ".env": "OTHER=1\n", ".gitignore": "dist\n", "package.json": manifest, "schema.ts": "export {};" };
  const cwd = folder(own);
  const { stdout } = await greenbar(["init", address], { cwd });
  expect(Object.keys(own).map((path) => read(cwd, path))).toEqual(Object.values(own));
  for (const said of [/Left as they were:\n {2}package.json/, /Set DATABASE_URL in .env/, /Add .env and .greenbar/])
    expect(stdout).toMatch(said);
  expect(typeFaults(cwd)).toBe("");

  // A large table starts with its latest month, in which no total lacks a row.
  const { row, warnings } = await run(cwd, "sale", { DATABASE_URL: address });
  const [{ sum }] = await sql`select sum(amount) from sale where day between '2020-02-01' and '2020-02-29'`;
  expect(row("Grand total")).toEqual(["Grand total", Number(sum).toLocaleString("en")]);
  expect(warnings).toEqual([]);

  await sql`create table invoice as select n as id, n * 1.5 as total, 'C' || n % 2 as country from generate_series(1, 9) as n`;
  for (const args of [["init", address], ["init"]]) {
    renameSync(join(cwd, "reports", readdirSync(join(cwd, "reports"))[0]), join(cwd, "reports/mine.ts"));
    expect((await greenbar(args, { cwd })).stdout).toContain("greenbar schema");
    expect(readdirSync(join(cwd, "reports"))).toEqual(["mine.ts"]);
  }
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
  expect(typeFaults(cwd)).toBe("");
});

test("under pnpm it names all that the project cannot import, whatever NODE_PATH holds", async () => {
  const cwd = folder({
    "package.json": '{ "dependencies": { "greenbar": "file:greenbar.tgz" } }',
    "pnpm-lock.yaml": "",
  });
  for (const name of ["drizzle-orm", "postgres"]) rmSync(join(cwd, "node_modules", name));
  const { stdout } = await greenbar(["init"], { cwd, env: { NODE_PATH: join(ROOT, "node_modules") } });
  expect(stdout.replace(/@[\d.]+/g, "").split("Next:\n")[1]).toBe(`  pnpm add drizzle-orm postgres @e-invoice-eu/core
  pnpm add --save-dev typescript @types/node
  pnpm exec greenbar dev
  pnpm exec greenbar render invoice --out invoice.pdf
`);
});

test.each([
  [{ "app/yarn.lock": "" }, "npm/10.8.2", "yarn"],
  [{ "app/package-lock.json": "" }, "pnpm/10.0.0", "npm"],
  [{ "package-lock.json": "" }, "bun/1.2.0 npm/?", "bun"],
  [{ "pnpm-lock.yaml": "" }, "npm/10.8.2", "pnpm"],
  [{}, undefined, "npm"],
])("with %j and the user agent %s, the package manager of app/ is %s", (files, agent, name) => {
  vi.stubEnv("npm_config_user_agent", agent);
  onTestFinished(() => vi.unstubAllEnvs());
  expect(detectPackageManager(join(folder(files), "app")).name).toBe(name);
});

test("keys and enums are read from the catalogue, through domains and arrays", async () => {
  const { address } = await database(
    "init_keys",
    `create schema other;
    create type other."Odd []" as enum ('b', 'a');
    create domain tone as other."Odd []";
    create domain tones as tone[];
    create domain cost as numeric(9, 3);
    create domain net as cost;
    create table sheet (amount int primary key);
    create table line (sheet_total int references sheet, line_amount int, a other."Odd []", b tone[], c tones, d net,
      primary key (sheet_total, line_amount));
    create table part (sales int, revenue int, qty int, foreign key (sales, revenue) references line);`,
  );
  const { schema, code } = await firstReport(address);
  for (const line of [
    'amount: integer("amount").primaryKey(),',
    'lineAmount: integer("line_amount").notNull(),',
    'a: text("a", { enum: ["b", "a"] }),',
    'b: text("b", { enum: ["b", "a"] }).array(),',
    'c: text("c", { enum: ["b", "a"] }).array(),',
    'd: numeric("d", { precision: 9, scale: 3 }),',
  ])
    expect(schema).toContain(line);
  // No part of a key is an amount, whatever its name.
  expect(code.match(/(?<=^ +)\w+(?=: .*"sum")/gm)).toEqual(["qty"]);
});

test("the first report totals a real amount", async () => {
  const { address, sql } = await database("init_amounts", "select 1");
  for (const [table, columns, totalled] of [
    ["line", "unit_price numeric(9, 2), quantity int, line_total numeric(9, 2)", "lineTotal"],
    ["line", "unit_amount int, quantity int", "quantity"],
    ["orders", "tax_amount numeric, total_weight numeric, total_bytes bigint, total_price numeric", "totalPrice"],
    ["parcel", "weight numeric(9, 2), duration real, porto money", "porto"],
    ["beleg", "gewicht real, betrag numeric(9, 2)", "betrag"],
    ["booking", "hours int, nights int, paid numeric", "paid"],
    ["sales", "size int, price numeric", "price"],
    ["product", "name text, price numeric(9, 2)", undefined],
  ]) {
    await sql.unsafe(`create table ${table} (${columns})`);
    expect(/(\w+): .*"sum"/.exec((await firstReport(address)).code)?.[1], columns).toBe(totalled);
    await sql.unsafe(`drop table ${table}`);
  }
});

test("cents are shown as whole units, and currencies are not added up", async () => {
  const { address, sql } = await database(
    "init_cents",
    `create table charge as select n as id, null::int as amount, n * 1001 as fee_cents, n * 10001 as total_cents,
      (array['usd', 'eur'])[n % 2 + 1] as currency from generate_series(1, 20) as n`,
  );
  const totals = await sql`
    select 'Total ' || currency as label, to_char(sum(total_cents) / 100.0, 'FM999,999.00') from charge group by currency order by 1`;
  const { rows } = await (await firstReport(address)).run();
  expect(rows.filter(([first]) => /total/i.test(first))).toEqual(totals.map(Object.values));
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
