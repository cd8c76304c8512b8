// `greenbar/react` of the installed package, in a Next.js app.
import { execFileSync, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { freePort } from "../../lib/store/embedded/cluster.ts";
import { ROOT, writeFiles } from "../../test/support/folder.ts";
import { fromTarball, INSTALL_TIMEOUT } from "./installs.ts";

test("the installed report view works in a Next.js app of the user's own", { tag: "@slow" }, async ({ page }) => {
  test.setTimeout(INSTALL_TIMEOUT);
  const { cwd } = await fromTarball();
  const manual = readFileSync(join(ROOT, "docs/embedding.md"), "utf8");
  const [, example] = /```tsx\n(.*?)```/s.exec(manual);
  writeFiles(cwd, {
    "package.json": "{}",
    "next.config.mjs": `export default { ${/serverExternalPackages: .*?\]/.exec(manual)[0]}, typescript: { ignoreBuildErrors: true } };`,
    "app/layout.js": "export default ({ children }) => <html lang='en'><body>{children}</body></html>;",
    "app/page.js": example.replace(/: \{ searchParams: .*> \}/, ""),
    "reports/sales-ledger.ts": `
      import { sql } from "drizzle-orm";
      import { param, report } from "greenbar";
      export default report({ title: "Sales", roles: ["sales"] }).params({ period: param.dateRange() })
        .query(({ db }) => db.select({ n: sql\`n\`, kind: sql\`'<b>' || n % 2\` }).from(sql\`generate_series(1, 1200) as n\`))
        .bands((b) => [b.detail([b.field("kind"), b.field("n")]), b.summary([b.sum("n"), b.chart("bar", { x: "kind", y: "n" })], { columns: 1 })]);`,
  });
  const options = {
    cwd,
    env: { ...process.env, DATABASE_URL: process.env.TEST_DEMO_URL, NEXT_TELEMETRY_DISABLED: "1" },
  };
  const next = join(cwd, "../node_modules/next/dist/bin/next");
  const port = await freePort();
  execFileSync(process.execPath, [next, "build"], { ...options, stdio: "pipe" });
  const server = spawn(process.execPath, [next, "start", "-H", "127.0.0.1", "-p", String(port)], {
    ...options,
    stdio: "ignore",
    detached: true,
  });
  try {
    await expect(() => page.goto(`http://127.0.0.1:${port}`)).toPass();
    await expect(page.locator("[data-band=detail]").first()).toHaveText("<b>11");
    await page.getByRole("link", { name: "Last page" }).click();
    await expect(page.locator("[data-band=summary]")).toContainText(((1200 * 1201) / 2).toLocaleString("en"));
    await expect(page.locator("[data-band=summary] svg").first()).toBeVisible();
  } finally {
    process.kill(-server.pid);
  }
});
