// `.rows`: rows from a project's own code.
import { eq } from "drizzle-orm";
import { Decimal, report } from "greenbar";
import { expect, test, vi } from "vitest";
import { url } from "../../support/database.ts";
import { testProject } from "../../support/project.ts";

const project = await testProject({ env: { DATABASE_URL: "", GREENBAR_DATABASE_URL: url } });
const over = (fields, rows, options = {}) => report({ title: "Test", ...options }).rows(fields, rows);
const numbers = (rows, options) => over({ n: "integer" }, rows, options);
const recordsOf = async (definition, options) => (await project.json(definition, options)).records;
const TWO = [{ n: 2 }, { n: 1 }];

async function* endless({ signal }) {
  for (let n = 1; !signal.aborted; n++) yield { n };
}

test.each([
  ["an array", TWO],
  ["a promise", Promise.resolve(TWO)],
  ["an async function", async () => TWO],
  ["a generator", () => TWO.values()],
])("%s gives its rows each time", async (_, rows) => {
  const definition = numbers(rows).table();
  expect([await recordsOf(definition), await recordsOf(definition)]).toEqual([TWO, TWO]);
});

test("a generator that a run has used up is an error, not an empty report", async () => {
  const definition = numbers(TWO.values()).table();
  await recordsOf(definition);
  expect((await project.failure(definition)).message).toContain("can be read only once");
});

test("rows of very different sizes keep their order", async () => {
  const rows = Array.from({ length: 12_000 }, (_, n) => ({ n, text: "\t\\N\n".repeat((n * 7919) % 300) }));
  expect(await recordsOf(over({ n: "integer", text: "text" }, rows).table())).toEqual(rows);
});

test.each([
  ["bigint", 10n ** 30n, "1000000000000000000000000000000"],
  ["decimal", new Decimal("0.1").plus("0.2"), "0.3"],
  ["decimal", "1.10", "1.10"],
  ["float", 0.1 + 0.2, 0.30000000000000004],
  ["boolean", "TRUE", true],
  ["date", new Date("2024-02-29"), "2024-02-29"],
  ["timestamp", "2024-03-31T02:30", "2024-03-31T02:30:00"],
  ["instant", "2024-03-31T02:30:00+0200", "2024-03-31T00:30:00Z"],
  ["duration", "-PT1H30M", "-01:30:00"],
  ["json", { a: ["b"] }, { a: ["b"] }],
  ["bytes", new Uint8Array([0, 255]), "AP8="],
  ["text", undefined, null],
])("a %s takes %o", async (kind, value, expected) => {
  expect(await recordsOf(over({ value: kind }, [{ value }]).table())).toEqual([{ value: expected }]);
});

test.each([
  ["integer", 1.5],
  ["bigint", 2 ** 60],
  ["decimal", "1,5"],
  ["decimal", Number.NaN],
  ["float", ""],
  ["text", 7],
  ["boolean", "maybe"],
  ["date", "2023-02-29"],
  ["date", new Date("2024-01-31T23:00Z")],
  ["timestamp", "2024-01-31T23:00Z"],
  ["instant", "2024-01-31 23:00"],
  ["instant", new Date("x")],
])("a %s refuses %o, by row and field", async (kind, value) => {
  const { message } = await project.failure(over({ value: kind }, [{ value: null }, { value }]).table());
  expect(message).toContain(`In row 2, the value of "value" is not of kind ${kind}: `);
});

test("an error half-way fails the report, and a scoped reader is not told its text", async () => {
  async function* failing() {
    for (let n = 0; n < 7000; n++) yield { n };
    throw new Error("Page 8 of Ann's data is gone");
  }
  expect((await project.failure(numbers(failing).table())).message).toContain("Page 8 of Ann's data is gone");
  const scoped = numbers(failing).scope((row) => eq(row.n, 1));
  expect((await project.failure(scoped.table())).message).toMatch(/^The code that gives the rows failed.\n.*withheld/);
});

test("endless rows stop at a limit, and rows that never come at the time limit or on cancelling", async () => {
  expect(await recordsOf(numbers(endless).limit(2).table())).toEqual([{ n: 1 }, { n: 2 }]);
  expect((await project.failure(numbers(endless, { limits: { rows: 9000 } }).table())).code).toBe("limit-exceeded");

  const signals = [];
  const never = ({ signal }) => new Promise(() => signals.push(signal));
  const { message } = await project.failure(numbers(never, { limits: { querySeconds: 0.3 } }).table());
  expect(message).toContain("past its limit of 0.3 seconds");
  const controller = new AbortController();
  const failing = project.failure(numbers(never).table(), { signal: controller.signal });
  await vi.waitFor(() => expect(signals).toHaveLength(2));
  controller.abort();
  expect((await failing).name).toBe("AbortError");
  await vi.waitFor(() => expect(signals.filter(({ aborted }) => !aborted)).toEqual([]));
});

test("the cache shares rows only among users who answer alike what the code asked", async () => {
  let calls = 0;
  async function* own({ user }) {
    calls++;
    await Promise.resolve();
    yield { n: user.attribute("n") };
  }
  const definition = numbers(own, { cache: { seconds: 60 } }).table();
  const ask = (id, n) => recordsOf(definition, { user: { id, attributes: { n } } });
  expect(await Promise.all([ask("a", "1"), ask("b", "2")])).toEqual([[{ n: 1 }], [{ n: 2 }]]);
  expect([await ask("c", "2"), await ask("d", "1"), await ask("e", "3")]).toEqual([[{ n: 2 }], [{ n: 1 }], [{ n: 3 }]]);
  expect(calls).toBe(3);
});

test("an unknown kind, and db.query, are faults that say what to write", async () => {
  expect((await project.failure(over({ n: "interger" }, []).table())).message).toContain('Did you mean "integer"?');
  const relational = report({ title: "Test" }).query(({ db }) => db.query.sale.findMany());
  expect((await project.failure(relational.table())).message).toContain("db.query is not supported");
});
