// The acceptance reports over the Chinook database, run by the installed package.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import postgres from "postgres";
import { ROOT, writeFiles } from "../../test/support/folder.ts";
import { readPdf } from "../../test/support/pdf.ts";
import { greenbar } from "../../test/support/processes.ts";
import { startSignedIn } from "../signed-in.ts";
import { fromTarball, INSTALL_TIMEOUT, run } from "./installs.ts";

const SHARED = join(ROOT, "../shared");

const dollars = (amount) => new Intl.NumberFormat("en", { style: "currency", currency: "USD" }).format(amount);

test.describe("the acceptance reports over Chinook", () => {
  test.skip(!existsSync(join(SHARED, "acceptance")), "../shared is absent");
  let portal;
  let sql;
  let project;
  test.beforeAll(async () => {
    test.setTimeout(INSTALL_TIMEOUT);
    const admin = postgres(process.env.TEST_DATABASE_URL, { onnotice: () => undefined });
    await admin`drop database if exists chinook with (force)`;
    await admin`create database chinook`.finally(() => admin.end());
    const DATABASE_URL = process.env.TEST_DATABASE_URL.replace(/\w+$/, "chinook");
    sql = postgres(DATABASE_URL);
    await sql.file(join(SHARED, "data/chinook/chinook.sql"));
    project = await fromTarball();
    const files = [
      "schema.ts",
      ...["invoices", "sales-by-country", "cash-book", "my-customers"].map((id) => `reports/${id}.ts`),
    ];
    writeFiles(
      project.cwd,
      Object.fromEntries(files.map((file) => [file, readFileSync(join(SHARED, "acceptance", file))])),
    );
    portal = await startSignedIn(
      { ...project, env: { DATABASE_URL } },
      { roles: ["sales"], attributes: { country: "Canada" } },
    );
  });
  test.beforeEach(({ context }) => portal.enter(context));
  test.afterAll(() => Promise.all([portal?.stop(), sql?.end()]));

  const get = (path) => portal.fetch(`/api/reports/${path}`);
  const pdfOf = async (path) => readPdf(await (await get(path)).arrayBuffer());
  const idsIn = (lines) =>
    lines
      .flatMap((line) => /^(\d+) .*\$/.exec(line.replace(/^\d+ invoices.*/, ""))?.[1] ?? [])
      .map(Number)
      .sort((a, b) => a - b);
  const ALL = Array.from({ length: 412 }, (_, index) => index + 1);

  test("they type-check against the installed package", () => {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      module: "esnext",
      moduleResolution: "bundler",
      types: [],
    };
    writeFiles(project.cwd, { "tsconfig.json": JSON.stringify({ compilerOptions, include: ["reports"] }) });
    expect(run(project.cwd, process.execPath, join(ROOT, "node_modules/typescript/bin/tsc"))).toBe("");
  });

  test("invoices: each subtotal in HTML, PDF and JSON is GROUP BY's", async ({ page }) => {
    // The database has byte order, so groups go by the run's locale.
    const groups = await sql`select billing_country collate "en-x-icu" as country, count(*)::int, sum(total)
      from invoice group by 1 order by 1`;
    const totals = [
      ...groups.map(({ country, sum }) => [`Total ${country}`, dollars(sum)]),
      ["Grand total", "$2,328.60"],
    ];
    await page.goto(`${portal.url}/reports/invoices`);
    await expect(page.locator("[data-band=groupFooter] > *, [data-band=summary] > *")).toHaveText(totals.flat());
    const { lines } = await pdfOf("invoices/pdf");
    expect(lines.filter((line) => /^(Total|Grand)/.test(line))).toEqual(totals.map((cells) => cells.join(" ")));
    expect(idsIn(lines)).toEqual(ALL);
    const json = await (await get("invoices/json?_bands")).json();
    expect(json.groups.map(({ key, count }) => [key, count])).toEqual(
      groups.map(({ country, count }) => [country, count]),
    );
    expect(
      json.bands.filter(({ kind }) => /Footer|summary/.test(kind)).map(({ cells }) => cells.map(({ text }) => text)),
    ).toEqual(totals);
  });

  test("sales-by-country: the form, the page, the PDF and the JSON", async ({ page }) => {
    await page.goto(`${portal.url}/reports/sales-by-country`);
    await expect(page.locator("[data-band=summary]")).toHaveText("412 invoices$2,328.60");
    expect(idsIn((await pdfOf("sales-by-country/pdf")).lines)).toEqual(ALL);
    const states = await sql`select billing_country collate "en-x-icu", billing_state collate "en-x-icu", sum(total)
      from invoice group by 1, 2 order by 1, 2`;
    const { groups, variables } = await (await get("sales-by-country/json")).json();
    expect(
      groups.flatMap((country) => country.groups.map((state) => [country.key, state.key, state.aggregates.revenue])),
    ).toEqual(states.map(Object.values));
    expect(variables).toMatchObject({ revenue: "2328.60", invoices: 412, tax: "232.86" });

    await page.getByLabel("From").fill("2023-01-01");
    await page.getByLabel("Country", { exact: true }).selectOption("Canada");
    await page.getByRole("button", { name: "Run report" }).click();
    await expect(page).toHaveURL(/\?from=2023-01-01&country=Canada$/);
    const canada =
      await sql`select sum(total) from invoice where billing_country = 'Canada' and invoice_date >= '2023-01-01' group by rollup (billing_state) order by billing_state`;
    const totals = canada.map(
      ({ sum }, index) => `${index === canada.length - 1 ? "Country total " : ""}${dollars(sum)}`,
    );
    await expect(page.locator("[data-band=groupFooter]")).toHaveText(totals.map((text) => text.replace(" $", "$")));
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("link", { name: "Download PDF" }).click(),
    ]);
    expect(
      (await readPdf(readFileSync(await download.path()))).lines.filter((line) => /^(\$|Country total)/.test(line)),
    ).toEqual(totals);
  });

  test("my-customers: a salesperson gets their country without emails, and finance gets all", async () => {
    const canada =
      await sql`select invoice_id as id, billing_country as country, null as email, total from invoice where billing_country = 'Canada' order by 1`;
    expect((await (await get("my-customers/json")).json()).records).toEqual([...canada]);
    const { stdout } = await greenbar(
      ["render", "my-customers", "--role", "finance", "--format", "json", "--out", "-"],
      portal.options,
    );
    expect(JSON.parse(stdout).records.filter(({ email }) => email.includes("@"))).toHaveLength(412);
  });

  test("cash-book: each page's total and balances are SQL's", async () => {
    const { pages } = await pdfOf("cash-book/pdf");
    expect(idsIn(pages.flatMap(({ lines }) => lines))).toEqual(ALL);
    for (const [index, { lines }] of pages.entries()) {
      const ids = idsIn(lines);
      const [sums] = await sql`
        select sum(total) filter (where invoice_id < ${ids[0]}) as brought, sum(total) filter (where invoice_id >= ${ids[0]}) as page, sum(total) as carried
        from invoice where invoice_id <= ${ids.at(-1)}`;
      expect(lines.filter((line) => /^\D/.test(line))).toEqual([
        ...(index > 0 ? [`Brought forward ${dollars(sums.brought)}`] : []),
        `This page ${dollars(sums.page)}`,
        `Carried forward ${dollars(sums.carried)}`,
        `Page ${index + 1} of ${pages.length}`,
      ]);
    }
  });
});
