// A reader who asks the built portal for too much is refused or waits, and others are served.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { sql, url } from "../support/database.ts";
import { projectFolder, ROOT } from "../support/folder.ts";
import { startPortal } from "../support/processes.ts";
import { freshDatabase } from "../support/visitor.ts";

/** The options for a negative year wait for an advisory lock, which a test holds. */
const LOCK = 140_014;
const cwd = projectFolder({
  "reports/years.ts": `
    import { sql } from "drizzle-orm";
    import { expr, param, report } from "greenbar";
    export default report({ title: "Years", public: true })
      .params({ year: param.integer({ default: 1 }), codes: param.text({ list: true, optional: true }) })
      .params((param) => ({
        pick: param.choice({
          optional: true,
          options: ({ db, params }) => db
            .select({ value: expr.text\`'option ' || \${params.year}::int\` })
            .from(sql\`pg_advisory_xact_lock_shared(case when \${params.year}::int < 0 then ${LOCK} else 0 end)\`),
        }),
      }))
      .query(({ db }) => db.select({ n: expr.integer\`n\` }).from(sql\`generate_series(1, 3) as n\`))
      .table({ n: {} });`,
});
const portal = await startPortal({ cwd, env: { DATABASE_URL: url, GREENBAR_DATABASE_URL: await freshDatabase() } });
afterAll(async () => {
  await portal.stop();
  rmSync(cwd, { recursive: true, force: true });
});

const repeated = (count, pair) => Array.from({ length: count }, (_, index) => pair(index)).join("&");
const csv = (query, headers) => fetch(`${portal.url}/api/reports/years/csv?${query}`, { headers });
const from = (address) => ({ "x-forwarded-for": address });

async function searchOptions(query, address, signal) {
  const manifest = JSON.parse(readFileSync(join(ROOT, "dist/portal/server/server-reference-manifest.json"), "utf8"));
  const [action] = Object.entries(manifest.node).find(([, { exportedName }]) => exportedName === "searchOptions");
  const headers = { ...from(address), "next-action": action, origin: portal.url };
  const body = JSON.stringify([{ id: "years", route: "embed" }, query, "pick", ""]);
  const response = await fetch(`${portal.url}/embed/years`, { method: "POST", headers, body, signal });
  return response.text();
}

describe.each([
  ["_sort", repeated(600, () => "_sort=n"), "can be given at most 32 times"],
  ["_hide", repeated(2000, () => "_hide=n"), "can be given at most 1664 times"],
  ["_filter.n", repeated(11, () => "_filter.n=1"), "can be given at most 10 times"],
  ["_filter.n", `_filter.n=${"1".repeat(1001)}`, "cannot have more than 1000 characters"],
  ["_filter", repeated(101, (index) => `_filter.f${index}=`), "can be given for at most 100 fields"],
  ["_tz", repeated(11, () => "_tz=UTC"), "can be given at most 10 times"],
  ["p200", repeated(5000, (index) => `p${index}=1`), "is one more"],
  ["codes", repeated(40_001, () => "codes"), "has one more"],
  ["codes", repeated(10_001, () => "codes="), "cannot have more than 10000 blank values"],
])("too much of %s", (key, query, reason) => {
  test("is a 400 that names it", async () => {
    const problem = await (await csv(query)).json();
    expect(problem).toMatchObject({ status: 400, detail: expect.stringContaining(`"${key}" ${reason}`) });
  });

  test("is refused on an embed", async () => {
    expect(await (await fetch(`${portal.url}/embed/years?${query}`)).text()).toContain(reason);
  });

  test("gets nothing from a server action", async () => {
    expect(await searchOptions(query, "192.0.2.1")).not.toContain("option 1");
  });
});

test("a list of 10,000 values reaches the report whole and in order", async () => {
  const codes = Array.from({ length: 10_000 }, (_, index) => `é ${index}`);
  const query = new URLSearchParams(codes.map((code) => ["codes", code]));
  const { params } = await (await fetch(`${portal.url}/api/reports/years/json?${query}`)).json();
  expect(params.codes).toEqual(codes);
});

test("a long list reaches a page's form", async () => {
  const page = await fetch(`${portal.url}/embed/years?${repeated(600, (index) => `codes=c${index}`)}`);
  expect(await page.text()).toContain("c598\nc599</textarea>");
});

test("a column that is sorted by twice is sorted by its first key", async () => {
  const text = await (await csv("_sort=-n&_sort=n")).text();
  expect(text.trim().split(/\s+/)).toEqual(["n", "3", "2", "1"]);
});

describe("while one reader has ten lookups that do not end", () => {
  const blocked = async () =>
    (await sql`select from pg_locks where locktype = 'advisory' and objid = ${LOCK} and not granted`).length;
  const untilBlocked = (count) => expect.poll(blocked, { timeout: 20_000 }).toBe(count);

  // A lookup that outlives its test is answered and cached, and would not wait in the next. So no year is used twice.
  let lastYear = 0;

  async function startLookups() {
    const holder = await sql.reserve();
    await holder`select pg_advisory_lock(${LOCK})`;
    const stop = new AbortController();
    const ended = Promise.allSettled(
      Array.from({ length: 10 }, () => searchOptions(`year=${--lastYear}`, "192.0.2.1", stop.signal)),
    );
    onTestFinished(async () => {
      stop.abort();
      await ended;
      await holder`select pg_advisory_unlock(${LOCK})`;
      holder.release();
    });
    await untilBlocked(2);
    return stop;
  }

  test("another reader's report is made", async () => {
    await startLookups();
    expect((await csv("year=5&pick=option 5", from("192.0.2.2"))).status).toBe(200);
  });

  test("another reader's form is answered", async () => {
    await startLookups();
    expect(await searchOptions("year=6", "192.0.2.2")).toContain("option 6");
  });

  test("they stop in the database when the reader goes away", async () => {
    const stop = await startLookups();
    stop.abort();
    await untilBlocked(0);
  });
});
