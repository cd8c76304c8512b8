// A read that is cancelled ends and gives its connection back, whatever it was doing at the time.
import { setImmediate } from "node:timers/promises";
import { sql as raw } from "drizzle-orm";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { readAllRows } from "../../../lib/cli/init/database.ts";
import { openPostgresSource } from "../../../lib/data/postgres/source.ts";
import { DEFAULT_LIMITS } from "../../../lib/define/limits.ts";
import { url } from "../../support/database.ts";

const NUMBERS = raw`select n from generate_series(1, 6) as n`;

/** With one connection, a read can start only if the one before it has given that back. */
function openSource() {
  const source = openPostgresSource({ name: "default", url: `${url}?connection_limit=1`, variables: {} });
  onTestFinished(() => source.close());
  return source;
}

function read(source, signal, work) {
  const viewer = { settings: () => ({}) };
  return source.read({ timeZone: "UTC", limits: DEFAULT_LIMITS, viewer, discreet: () => false, signal }, work);
}

async function expectUsable(source) {
  expect(await readAllRows(source, raw`select 7`)).toEqual([["7"]]);
}

test.each(["before it makes its cursor", "before its first fetch", "as its first fetch starts"])(
  "a read that is cancelled %s fails as cancelled",
  async (moment) => {
    const source = openSource();
    const controller = new AbortController();
    const cancelAt = (now) => now === moment && controller.abort();
    const reading = read(source, controller.signal, async (transaction) => {
      cancelAt("before it makes its cursor");
      const batches = transaction.batches(source.bind(raw`select pg_sleep(1000)`), 2)[Symbol.asyncIterator]();
      cancelAt("before its first fetch");
      const fetching = batches.next();
      cancelAt("as its first fetch starts");
      await fetching;
    });
    await expect(reading).rejects.toMatchObject({ name: "AbortError" });
    await expectUsable(source);
  },
);

test("a read that is cancelled at any moment gives all its rows or fails as cancelled", async () => {
  const source = openSource();
  const cancelAfter = async (turns, readsAll) => {
    const controller = new AbortController();
    const reading = read(source, controller.signal, async (transaction) => {
      await transaction.nameColumns(NUMBERS);
      const rows = [];
      for await (const batch of transaction.batches(source.bind(NUMBERS), 2, { readsAll })) rows.push(...batch);
      return rows.join();
    });
    const outcome = reading.catch((error) => error.name);
    for (let turn = 0; turn < turns; turn++) await setImmediate();
    controller.abort();
    expect(["1,2,3,4,5,6", "AbortError"]).toContain(await outcome);
    await expectUsable(source);
  };
  await fc.assert(fc.asyncProperty(fc.nat(1000), fc.boolean(), cancelAfter), { seed: 21, numRuns: 200 });
});
