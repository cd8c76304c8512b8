// What an author sees in the portal: a project's own formats, the OpenAPI document, and `greenbar dev`.
import { rmSync } from "node:fs";
import { expect } from "@playwright/test";
import { Validator } from "@seriousme/openapi-schema-validator";
import { writeFiles } from "../test/support/folder.ts";
import { downloaded, open, test } from "./browsing.ts";
import { startSignedIn } from "./signed-in.ts";
import { tenantProject } from "./tenants.ts";

const CONFIG =
  'renderers: [{ format: "count", label: "Count", contentType: "text/plain", render: ({ rows }) => [rows + " rows"] }]';
const hello = (field) => `import { sql } from "drizzle-orm";
import { param, report } from "greenbar";
import { WORD } from "../word.ts";
export default report({ title: "Hello" })
  .params({ n: param.integer({ default: 2, min: 1 }), tones: param.choice({ list: true, optional: true, options: ["warm", "cool"] }) })
  .query(({ db, params }) => db.select({ word: sql\`\${WORD}::text\` }).from(sql\`generate_series(1, \${params.n}::int)\`))
  .bands((b) => [
    b.detail([b.field("${field}")]),
  ]);`;

let portal;
const save = (files) => writeFiles(portal.options.cwd, files);
test.beforeAll(async () => {
  const project = await tenantProject(CONFIG);
  writeFiles(project.cwd, { "reports/hello.ts": hello("word"), "word.ts": 'export const WORD = "first";' });
  portal = await startSignedIn(
    { ...project, command: "dev" },
    { roles: ["admin", "sales"], attributes: { tenant: "red" } },
  );
});
test.beforeEach(({ context }) => portal.enter(context));
test.afterAll(async () => {
  await portal.stop();
  rmSync(portal.options.cwd, { recursive: true });
});

test("a project's own format has a download button", async ({ page }) => {
  await open(page, `${portal.url}/reports/hello?n=5`);
  expect(String(await downloaded(page, "Download Count"))).toBe("5 rows");
});

test("the OpenAPI document is valid, has the caller's reports and no others, and describes requests that work", async () => {
  const document = await (await portal.fetch("/api/openapi.json")).json();
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  const reportsIn = ({ paths }) => Object.keys(paths).flatMap((path) => /reports\/(\w+)/.exec(path)?.[1] ?? []);
  expect(reportsIn(document)).toEqual(["hello", "item", "open", "sales"]);
  expect(reportsIn(await (await fetch(`${portal.url}/api/openapi.json`)).json())).toEqual(["open"]);
  const [format, n, tones] = document.paths["/api/reports/hello/{format}"].parameters;
  expect(n).toMatchObject({ name: "n", required: false, schema: { type: "integer", minimum: 1, default: 2 } });
  expect(tones).toMatchObject({ name: "tones", schema: { type: "array", items: { enum: ["warm", "cool"] } } });
  expect(document.paths["/api/reports/item/{format}"].parameters[1]).toMatchObject({ name: "item", required: true });
  const { content } = document.paths["/api/reports/hello/{format}"].get.responses[200];
  for (const each of format.schema.enum) {
    const response = await portal.fetch(`/api/reports/hello/${each}?tones=warm&tones=cool`);
    expect(response.status, each).toBe(200);
    expect(response.headers.get("content-type").split(";")[0] in content, each).toBe(true);
  }
});

test("dev shows a saved change in the open page, and a fault with its file, line and hint", async ({ page }) => {
  await open(page, `${portal.url}/reports/hello`);
  const details = page.locator("[data-band=detail]");
  await expect(details).toHaveText(["first", "first"]);
  save({ "word.ts": 'export const WORD = "second";' });
  await expect(details).toHaveText(["second", "second"]);
  save({ "reports/hello.ts": hello("wodr") });
  await expect(page.getByRole("main").getByRole("alert")).toContainText(/reports\/hello\.ts:8.*Did you mean "word"/);
  save({ "reports/hello.ts": hello("word") });
  await expect(details).toHaveCount(2);

  save({ "greenbar.config.ts": 'export default {\n  nmae: "Renamed",\n};' });
  await expect(page.locator(".project-fault")).toContainText(/greenbar\.config\.ts:2.*Did you mean "name"/);
  save({ "greenbar.config.ts": 'export default { name: "Renamed" };' });
  await expect(page.getByRole("banner")).toContainText("Renamed");
  await expect(page.locator(".project-fault")).toHaveCount(0);
});
