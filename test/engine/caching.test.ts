// Which requests share a run or a file, when a cached one ends, and the bounds of the cache.
import { readdirSync, readlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { eq, sql as raw } from "drizzle-orm";
import fc from "fast-check";
import { param, report } from "greenbar";
import { expect, test, vi } from "vitest";
import { Cache } from "../../lib/cache/cache.ts";
import { counting } from "../support/database.ts";
import { testProject } from "../support/project.ts";

const project = await testProject({ env: { GREENBAR_SECRET: "a secret for the tests" } });
const cache = { seconds: 600, tags: ["sales"] };

/** Each query that reaches the database gives another `read`. */
const READ = raw`(select clock_timestamp()::text)`;
const timedReport = (options = { cache }, fields = {}) =>
  report({ title: "Test", ...options })
    .params({ n: param.integer({ default: 1 }) })
    .query(({ db }) =>
      db.select({ read: READ, tenant: raw`tenant`, ...fields }).from(raw`unnest(array['red', 'blue']) as tenant`),
    );
const readOf = async (each, options) => (await project.json(each, options)).records[0].read;
/** Makes the requests in turn, and numbers their runs: two with the same number shared a query. */
const runNumbers = async (each, requests) => {
  const reads = [];
  for (const options of requests) reads.push(await readOf(each, options));
  return reads.map((read) => [...new Set(reads)].indexOf(read));
};
const as = (id, roles, tenant) => ({ user: { id, roles, attributes: { tenant } } });

test("without a cache each request reads anew, but those at the same moment share one query", async () => {
  const slow = timedReport({}, { slept: raw`pg_sleep(0.1)::text` }).table({ read: {} });
  expect(await runNumbers(slow, [{}, {}])).toEqual([0, 1]);
  expect(new Set(await Promise.all(Array.from({ length: 8 }, () => readOf(slow)))).size).toBe(1);
});

test("one who gives up does not stop the query for those who share it", async () => {
  const slow = timedReport({}, { slept: raw`pg_sleep(0.3)::text` }).table({ read: {} });
  const outcomes = await Promise.allSettled([readOf(slow, { signal: AbortSignal.timeout(200) }), readOf(slow)]);
  expect(outcomes.map(({ status }) => status)).toEqual(["rejected", "fulfilled"]);
});

test("the key covers parameters, locale and zone, and users who make no difference share", async () => {
  const requests = [
    {},
    as("a", ["x"], "red"),
    { params: { n: "1" } },
    { params: { n: 2 } },
    { locale: "de" },
    { timeZone: "Asia/Tokyo" },
    { now: new Date(0) },
  ];
  expect(await runNumbers(timedReport().table({ read: {} }), requests)).toEqual([0, 0, 0, 1, 2, 3, 4]);
});

const USERS = [as("a", [], "red"), as("b", [], "red"), as("c", [], "blue"), as("d", ["boss"], "red")];

test("the key covers scopes, masks, what a query or a subreport asks of the user, and the transaction's settings", async () => {
  const own = (row, user) => eq(row.tenant, user.attribute("tenant"));
  expect(await runNumbers(timedReport().scope(own).table({ read: {} }), USERS)).toEqual([0, 0, 1, 0]);
  expect(await runNumbers(timedReport().mask("tenant", { unlessRole: "boss" }).table({ read: {} }), USERS)).toEqual([
    0, 0, 0, 1,
  ]);
  const byId = ({ db, user }) => db.select({ read: READ, id: raw`${user.id}::text` }).from(raw`generate_series(1, 1)`);
  expect(await runNumbers(report({ title: "Test", cache }).query(byId).table({ read: {} }), USERS)).toEqual([
    0, 1, 2, 3,
  ]);
  expect(
    await runNumbers(
      timedReport().bands((b) => [b.summary([b.subreport((sub) => sub.query(byId).table({ id: {} }))])]),
      USERS,
    ),
  ).toEqual([0, 1, 2, 3]);

  const policed = await testProject({
    env: { GREENBAR_SECRET: "a secret for the tests" },
    config: { cache, transaction: (user) => ({ settings: { "app.tenant": user.attribute("tenant") } }) },
  });
  const seen = counting(1, { tenant: "current_setting('app.tenant')" }).table({ tenant: {} });
  for (const user of USERS)
    expect((await policed.json(seen, user)).records[0].tenant).toBe(user.user.attributes.tenant);
});

test("a finished file is used again, and by another user only if it asked nothing of its own", async () => {
  const drawn = vi.fn(() => "plain");
  const plain = timedReport().bands((b) => [b.summary([b.expression(drawn)])]);
  const files = [];
  for (const user of USERS) files.push(await project.text(plain, { format: "html", ...user }));
  expect(new Set(files).size).toBe(1);
  expect(drawn).toHaveBeenCalledTimes(1);

  const personal = timedReport().bands((b) => [
    b.summary([b.expression(({ user }) => `for ${user.id}`), b.label("secret", { roles: ["boss"] })]),
  ]);
  for (const round of [1, 2]) {
    const lines = [];
    for (const user of USERS) lines.push(...(await project.lines(personal, user)));
    expect(lines, `round ${round}`).toEqual(["for a", "for b", "for c", "for d|secret"]);
  }
});

test("a tag, the report's own tag and the time to live each end the run, its subreports and its option lists", async () => {
  const options = ({ db }) => db.select({ value: raw`'a'`, label: READ }).from(raw`generate_series(1, 1)`);
  const full = (settings) =>
    timedReport({ cache: settings })
      .params({ pick: param.choice({ default: "a", options }) })
      .columns(3)
      .bands((b) => [
        b.detail([b.field("read"), b.label("{pick}")]),
        b.summary([b.subreport((sub) => sub.query(options).bands((c) => [c.detail([c.field("label")])]))]),
      ]);
  const lasting = full(cache);
  const shortLived = full({ seconds: 0.2 });
  const readsOf = async (each) => (await project.lines(each)).slice(1).join("|").split("|");
  const PARTS = ["run", "options", "subreport"];
  const renewedSince = async (each, before) => {
    const after = await readsOf(each);
    expect(after).toHaveLength(PARTS.length);
    return PARTS.filter((_, index) => after[index] !== before[index]);
  };
  const renewedByTag = async (tag) => {
    const before = await readsOf(lasting);
    await project.invalidate([tag]);
    return renewedSince(lasting, before);
  };
  expect(await renewedByTag("other")).toEqual([]);
  expect(await renewedByTag("sales")).toEqual(PARTS);
  expect(await renewedByTag(`report:${project.idOf(lasting)}`)).toEqual(PARTS);

  const before = await readsOf(shortLived);
  // The time to live is what is tested here, so this waits for a time.
  await sleep(250);
  expect(await renewedSince(shortLived, before)).toEqual(PARTS);
});

test("what does not fit on the disk is let go, and no spool ever has a name that a crash could leave behind", async () => {
  const small = await testProject({
    env: { GREENBAR_SECRET: "a secret for the tests" },
    config: { cache, cacheSize: { diskMegabytes: 8 } },
  });
  const large = counting(25_000, { text: "repeat('x', 200)" })
    .params({ round: param.integer() })
    .bands((b) => [b.summary([b.count()])]);
  const listOpen = () =>
    readdirSync("/proc/self/fd").flatMap((fd) => {
      try {
        return /greenbar-[\da-f-]{36}.*/.exec(readlinkSync(`/proc/self/fd/${fd}`))?.[0] ?? [];
      } catch {
        return [];
      }
    });
  // Other test files have run in this process.
  const earlier = listOpen();
  const spools = () => listOpen().filter((name) => !earlier.includes(name));
  for (const round of [1, 2, 3, 4, 5]) await small.render(large, { format: "html", params: { round } });
  // Each run has 2 MB in memory, and a little over 3 MB on the disk.
  expect(spools()).toEqual([expect.stringMatching(/\(deleted\)$/), expect.stringMatching(/\(deleted\)$/)]);
  await small.close();
  expect(spools()).toEqual([]);
});

test("the cache stays within its bounds, and closes each value once, after its last holder", async () => {
  const steps = fc.array(
    fc.record({
      step: fc.constantFrom("take", "take", "release", "forget", "keep"),
      key: fc.nat(5),
      size: fc.nat(130),
    }),
    { maxLength: 60 },
  );
  await fc.assert(
    fc.asyncProperty(steps, async (all) => {
      const cache = new Cache({ memory: 100, disk: 0 });
      const made = [];
      const held = [];
      for (const { step, key, size } of all) {
        const loader = {
          async load() {
            const value = { closed: 0 };
            made.push(value);
            return value;
          },
          size: () => ({ memory: size, disk: 0 }),
          close: (value) => value.closed++,
          seconds: size % 3 === 0 ? 0 : 60,
        };
        if (step === "take") held.push(await cache.acquire(String(key), loader));
        if (step === "release") held.splice(key, 1)[0]?.release();
        if (step === "forget") cache.delete(String(key));
        if (step === "keep") held[0]?.keep(String(key), 60);
        expect(cache.size.memory).toBeLessThanOrEqual(100);
        expect(held.filter(({ value }) => value.closed > 0)).toEqual([]);
      }
      cache.close();
      for (const lease of held) lease.release();
      expect(made.filter(({ closed }) => closed !== 1)).toEqual([]);
    }),
    { seed: 11, numRuns: 300 },
  );
});
