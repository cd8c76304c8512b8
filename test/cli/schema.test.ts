// The command `greenbar schema`, over real databases.
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import postgres from "postgres";
import { expect, onTestFinished, test, vi } from "vitest";
import { schemaCommand } from "../../lib/cli/schema.ts";
import { sql as admin, url } from "../support/database.ts";
import { projectFolder, writeFiles } from "../support/folder.ts";
import { FOREIGN, foreignDatabases } from "../support/foreign.ts";

const foreign = await foreignDatabases();
const read = (path) => readFileSync(path, "utf8");

/** Makes a new project the current folder. Returns the command, which gives the lines that it printed. */
function enter(files) {
  const before = process.cwd();
  const cwd = projectFolder(files);
  process.chdir(cwd);
  const log = vi.spyOn(console, "log").mockImplementation(() => undefined);
  vi.stubEnv("DATABASE_URL", undefined);
  onTestFinished(() => {
    log.mockRestore();
    vi.unstubAllEnvs();
    process.chdir(before);
    rmSync(cwd, { recursive: true });
  });
  return async (flags = {}) => {
    log.mockClear();
    await schemaCommand(flags, new AbortController().signal);
    return log.mock.calls.flat();
  };
}

await admin`create database schema_refresh`;
const address = url.replace(/\w+$/, "schema_refresh");
const DOT_ENV = { ".env": `DATABASE_URL=${address}` };

async function recreate(statements) {
  const sql = postgres(address, { max: 1, onnotice: () => undefined });
  await sql.unsafe(`drop schema public cascade; create schema public; ${statements}`).finally(() => sql.end());
}

/** As an earlier version wrote it, and a formatter rewrote it. */
const OLD_FILE = `// The tables and views as a select needs them. It has no defaults or indexes, so do not migrate from it.
import {
  customType,
  integer,
  pgTable,
} from 'drizzle-orm/pg-core'

/** A type that Drizzle has no builder for. Its values arrive as the text that PostgreSQL prints. */
const other = (name: string, type: string) =>
  customType<{ data: string }>({ dataType: () => type })(name)

export const interval = pgTable('interval', { id: integer('id').primaryKey(), wait: other('it\\'s "late"', 'interval') })
`;

test("it says what came and went, keeps names, and touches nothing else", async () => {
  await recreate("create table order_line (id int, unit_price int, old text); create table gone (id int)");
  const schema = enter(DOT_ENV);
  await expect(schema({ check: true })).rejects.toThrow("schema.ts is out of date");
  await schema();
  expect(await schema({ check: true })).toEqual(["schema.ts is up to date."]);

  const before = read("schema.ts");
  await recreate(`create table "OrderLine" (id int); create view fresh as select 1 as one;
    create table order_line ("UnitPrice" int, id bigint, unit_price int)`);
  await expect(schema({ check: true })).rejects.toThrow("out of date");
  expect(read("schema.ts")).toBe(before);
  expect(await schema()).toEqual([
    "+ table OrderLine (orderLine2)",
    "+ view fresh (fresh)",
    "+ column order_line.UnitPrice (orderLine.unitPrice2)",
    '~ column order_line.id (orderLine.id): was integer("id"), is bigint("id", {mode: "bigint"})',
    "- column order_line.old (orderLine.old)",
    "- table gone (gone)",
    "Wrote schema.ts.",
    expect.stringContaining("greenbar check"),
  ]);
  expect(read("schema.ts")).toContain('export const orderLine = pgTable("order_line"');
  expect(readdirSync(".", { withFileTypes: true }).map(({ name }) => name)).toEqual([
    ".env",
    "node_modules",
    "reports",
    "schema.ts",
  ]);
  expect(readdirSync("reports")).toEqual([]);
});

test("a file of an earlier version is refreshed, also if a table has the name of a builder that it now needs", async () => {
  await recreate(`create table "interval" (id int primary key, "it's ""late""" interval)`);
  const schema = enter({ ...DOT_ENV, "schema.ts": OLD_FILE });
  expect(await schema()).toHaveLength(3);
  const { interval } = await import(join(process.cwd(), "schema.ts"));
  expect(interval.wait).toMatchObject({ name: `it's "late"`, columnType: "PgInterval" });
  expect(await schema()).toEqual(["schema.ts is up to date."]);
});

test.each([
  ["a schema of one's own", OLD_FILE.replace(/.*\n/, ""), "schema.ts was not generated"],
  ["an export", `${OLD_FILE}export type Row = typeof interval.$inferSelect`, "schema.ts:13 was added by hand"],
  ["a comment", `${OLD_FILE}// Ask Ada`, "schema.ts:13 was added by hand"],
  ["a call", OLD_FILE.replace(".primaryKey()", ".$type<1 | 2>()"), "schema.ts:12 was added by hand"],
  ["an index", OLD_FILE.replace(/\)\n$/, ", () => [])"), "schema.ts:12 was added by hand"],
])("%s is overwritten only by force", async (_, text, message) => {
  await recreate(`create table "interval" (id int)`);
  const schema = enter({ ...DOT_ENV, "schema.ts": text });
  await expect(schema()).rejects.toThrow(message);
  expect(read("schema.ts")).toBe(text);
  await schema({ force: true });
  expect(await schema()).toEqual(["schema.ts is up to date."]);
});

test("a wrong source, file or database is explained, and the file stays", async () => {
  await recreate("");
  const schema = enter({ ...DOT_ENV, "schema.ts": OLD_FILE });
  await expect(schema({ source: "defualt" })).rejects.toThrow('Did you mean "default"?');
  await expect(schema({ out: ".env", force: true })).rejects.toThrow("must name a .ts file");
  await expect(schema({ out: "reports/schema.ts" })).rejects.toThrow("would be a report");
  await expect(schema()).rejects.toThrow("has no table or view");
  writeFiles(".", { ".env": "" });
  await expect(schema()).rejects.toThrow("set DATABASE_URL");
  expect(read("schema.ts")).toBe(OLD_FILE);
});

test.each(FOREIGN)("a source in %s has a file of its own", async (dialect) => {
  const state = dialect === "mysql" ? String.raw`enum('it''s', 'a\\b', 'c,d')` : "text";
  await foreign.run[dialect](`create table line (a int not null, b int not null, state ${state}, primary key (a, b))`);
  const schema = enter({
    ".env": `SHOP_URL="${foreign.urls[dialect]}"`,
    "greenbar.config.ts": 'export default { sources: { shop: { env: "SHOP_URL" } } };',
  });
  expect(await schema({ source: "shop" })).toEqual(["+ table line (line)", "Wrote schema-shop.ts."]);
  const { line } = await import(join(process.cwd(), "schema-shop.ts"));
  expect(line.a).toMatchObject({ primary: false, notNull: true });
  expect(line.state.enumValues).toEqual(dialect === "mysql" ? ["it's", "a\\b", "c,d"] : undefined);
  await foreign.run[dialect]("alter table line add column note text");
  expect(await schema({ source: "shop" })).toContain("+ column line.note (line.note)");
  await expect(schema({ out: "schema-shop.ts" })).rejects.toThrow('generated from the source "shop"');
});
