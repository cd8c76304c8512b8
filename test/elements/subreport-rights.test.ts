// A report that stands alone keeps its rights and the meaning of its figures when it is used as a subreport.
import { expect, test } from "vitest";
import { counting, url } from "../support/database.ts";
import { testProject } from "../support/project.ts";

const project = await testProject({
  config: { sources: { other: { env: "OTHER_URL" } }, cache: { seconds: 60 } },
  env: { OTHER_URL: url },
});
const salaries = (options, format = "currency", pay = "1234.5") =>
  counting(1, { pay }, options).bands((b) => [b.detail([b.field("pay", { format })])]);
const holding = (subreport, options = {}) =>
  counting(1, {}, options).bands((b) => [b.title([b.label("Pack")]), b.summary([b.subreport(() => subreport)])]);
const hr = { user: { roles: ["hr"] } };

test("it is left out without one of its roles, also while another user's run is cached", async () => {
  const pack = holding(salaries({ roles: ["hr"] }));
  expect(await project.lines(pack, hr)).toContain("$1,234.50");
  expect((await project.lines(pack)).join()).not.toContain("234");
  expect(await project.lines(pack, hr)).toContain("$1,234.50");
});

test("its query is then not run", async () => {
  const pack = holding(salaries({ roles: ["hr"] }, "currency", "1 / (n - 1)"));
  expect(await project.lines(pack)).toContain("Pack");
  expect((await project.failure(pack, hr)).code).toBe("query-failed");
});

test("it keeps its currency, also where that is the project's", async () => {
  expect(await project.lines(holding(salaries({ currency: "EUR" })))).toContain("€1,234.50");
  expect(await project.lines(holding(salaries({}), { currency: "EUR" }))).toContain("$1,234.50");
});

test("it keeps its formats and its limits", async () => {
  const formatted = salaries({ formats: { pay: { pattern: "0.000" } } }, "pay");
  expect(await project.lines(holding(formatted, { formats: { pay: { pattern: "0" } } }))).toContain("1234.500");
  const limited = counting(3, {}, { limits: { rows: 2 } }).table({ n: {} });
  expect((await project.failure(holding(limited))).code).toBe("limit-exceeded");
});

test.each([
  [{ timeZone: "Asia/Tokyo" }, 'its timeZone is "Asia/Tokyo"'],
  [{ locale: "de" }, 'its locale is "de"'],
])("%o is a fault, since a run has only one", async (options, message) => {
  expect((await project.failure(holding(salaries(options)))).message).toContain(message);
});
