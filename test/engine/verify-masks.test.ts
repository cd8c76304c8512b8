// `greenbar check` tells the author what masked readers would be refused.
import { rmSync } from "node:fs";
import { text } from "drizzle-orm/pg-core";
import { afterAll, expect, test } from "vitest";
import { Engine } from "../../lib/engine/engine.ts";
import { verifyReport } from "../../lib/engine/verify.ts";
import { tableOf, url } from "../support/database.ts";
import { projectFolder } from "../support/folder.ts";

const { name } = await tableOf({ email: text() }, []);
const module = (params, where, options = "") => `import { sql } from "drizzle-orm";
import { pgTable, text } from "drizzle-orm/pg-core";
import { param, report } from "greenbar";
const person = pgTable("${name}", { email: text() });
const options = ({ db }) => db.select({ value: person.email }).from(person);
export default report({ title: "People", ${options} })
  .params({ ${params} })
  .query(({ db, params }) => db.select().from(person).where(${where}))
  .mask("email", { unlessRole: "finance" })
  .table({ email: {} });`;
const FILTER = "sql`email > 'a'`";

const folder = projectFolder({
  "reports/always.ts": module("", FILTER),
  "reports/finance.ts": module("", FILTER, 'roles: ["finance"]'),
  "reports/sometimes.ts": module("q: param.text({ optional: true })", `params.q && ${FILTER}`),
  "reports/optional.ts": module("who: param.choice({ optional: true, options })", "undefined"),
  "reports/required.ts": module("who: param.choice({ options })", "undefined"),
});
const engine = await Engine.open(folder, { DATABASE_URL: url });
afterAll(async () => {
  await engine.close();
  rmSync(folder, { recursive: true });
});

const check = async (id) => verifyReport(await engine.catalogue.findUnchecked(id), engine);
const REASON = `This would filter, join, sort or compute by ${name}.email, which is masked for you.`;

test("a query that masked readers can never run is a fault", async () => {
  await expect(check("always")).rejects.toThrow(
    `reports/always.ts:9: always > mask: a reader without roles is refused: ${REASON}`,
  );
});

test("unless nobody who may open the report is masked", async () => {
  expect(await check("finance")).toEqual([]);
});

test("one that they can run with some values gets a warning", async () => {
  expect(await check("sometimes")).toEqual([
    `sometimes > mask: a reader without roles is refused for some values: ${REASON}`,
  ]);
});

test("a list that they are not offered gets a warning, and is a fault if they need a value from it", async () => {
  const message = `> params > "who" > options: a reader without roles is offered none: ${REASON}`;
  expect(await check("optional")).toEqual([`optional ${message}`]);
  await expect(check("required")).rejects.toThrow(message);
});
