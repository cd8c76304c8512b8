// Measures Greenbar and its peers side by side. Words given as arguments choose the cases whose names hold one.

import { mkdirSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { acquireEmbeddedServer } from "../dist/lib/store/embedded/server.js";
import { findHeadlessShell } from "../scripts/chromium.js";
import { measureBurst } from "./burst.js";
import { connect, fillLedger } from "./ledger.js";
import { measureLoad } from "./load.js";
import { measure } from "./measure.js";
import { measureResponsiveness } from "./responsiveness.js";
import { measureScreen } from "./screen.js";
import { fillSources } from "./sources.js";

const greenbar = (report, standard) => ["./contenders/greenbar.js", { report, standard }];
const SOURCES = [
  ["PostgreSQL", "ledger"],
  ["MariaDB", "ledger-mysql"],
  ["SQLite", "ledger-sqlite"],
  ["rows from code", "ledger-code"],
];
const CASES = [
  ["Invoice, Greenbar", "pdf", 19, 41, ...greenbar("invoice")],
  ["Invoice, Chromium", "pdf", 19, 41, "./contenders/chromium.js", { invoice: true }],
  ["Invoice, Chromium's headless shell", "pdf", 19, 41, "./contenders/chromium.js", { invoice: true, shell: true }],
  ["Tagged PDF, Greenbar", "pdf", 3500, 3, ...greenbar()],
  ["PDF 10k, Greenbar", "pdf", 1e4, 5, ...greenbar()],
  ["PDF 10k, Chromium", "pdf", 1e4, 3, "./contenders/chromium.js"],
  ["PDF 10k, one Typst table", "pdf", 1e4, 3, "./contenders/typst-table.js"],
  ["PDF 100k, Greenbar", "pdf", 1e5, 3, ...greenbar()],
  ["PDF/UA 100k, Greenbar", "pdf", 1e5, 1, ...greenbar("ledger", "ua-1")],
  ["PDF 100k, fluentreports with Inter", "pdf", 1e5, 1, "./peers/fluentreports.js"],
  ["PDF 100k, fluentreports, built-in font", "pdf", 1e5, 1, "./peers/fluentreports.js", { builtInFont: true }],
  ["PDF 100k, pdfmake", "pdf", 1e5, 1, "./peers/pdfmake.js"],
  ["PDF 100k, Greenbar, auto columns", "pdf", 1e5, 1, ...greenbar("ledger-auto")],
  ["PDF 100k, Greenbar, groups of one row", "pdf", 1e5, 1, ...greenbar("ledger-groups")],
  ["PDF 100k, Greenbar, wrapped text", "pdf", 1e5, 1, ...greenbar("ledger-wrapped")],
  ["PDF 1M, Greenbar", "pdf", 1e6, 1, ...greenbar()],
  ["CSV 1M, Greenbar", "csv", 1e6, 3, ...greenbar()],
  ["XLSX 1M, Greenbar", "xlsx", 1e6, 1, ...greenbar()],
  ["XLSX 1M, ExcelJS", "xlsx", 1e6, 1, "./contenders/exceljs.js"],
  ["CSV 1M, COPY", "csv", 1e6, 3, "./contenders/copy.js"],
  ...SOURCES.map(([name, report]) => [`Sources, ${name}`, "csv", 1e6, 1, ...greenbar(report)]),
];

/** Each starts a portal of its own, and returns its figures by name. */
const PORTAL_CASES = {
  Screen: measureScreen,
  Load: measureLoad,
  Burst: measureBurst,
  Responsiveness: measureResponsiveness,
};

const timesFaster =
  (ours, ...peers) =>
  (of) =>
    Math.min(...peers.map((peer) => of(peer).seconds)) / of(ours).seconds;
const TARGETS = [
  [
    "PDF 100k: times the faster of fluentreports and pdfmake",
    ">=",
    2,
    timesFaster("PDF 100k, Greenbar", "PDF 100k, fluentreports with Inter", "PDF 100k, pdfmake"),
  ],
  [
    "PDF 100k: times fluentreports with its built-in font",
    ">=",
    2.5,
    timesFaster("PDF 100k, Greenbar", "PDF 100k, fluentreports, built-in font"),
  ],
  ["PDF/UA 100k: time over the untagged", "<=", 3, timesFaster("PDF 100k, Greenbar", "PDF/UA 100k, Greenbar")],
  ["PDF/UA 100k: MB", "<=", 700, (of) => of("PDF/UA 100k, Greenbar").memory],
  ["PDF 10k: times Chromium", ">=", 5, timesFaster("PDF 10k, Greenbar", "PDF 10k, Chromium")],
  ["PDF 10k: times one Typst table", ">=", 3, timesFaster("PDF 10k, Greenbar", "PDF 10k, one Typst table")],
  ["Invoice: times Chromium", ">=", 5, timesFaster("Invoice, Greenbar", "Invoice, Chromium")],
  ["PDF 100k: MB", "<=", 600, (of) => of("PDF 100k, Greenbar").memory],
  [
    "PDF 1M: memory over that of 100k",
    "<=",
    1.25,
    (of) => of("PDF 1M, Greenbar").memory / of("PDF 100k, Greenbar").memory,
  ],
  ["PDF 1M: time over that of 100k", "<=", 11, timesFaster("PDF 100k, Greenbar", "PDF 1M, Greenbar")],
  ["CSV 1M: time over that of COPY", "<=", 2.5, timesFaster("CSV 1M, COPY", "CSV 1M, Greenbar")],
  ["XLSX 1M: times ExcelJS", ">=", 1.5, timesFaster("XLSX 1M, Greenbar", "XLSX 1M, ExcelJS")],
  ["XLSX 1M: MB", "<=", 400, (of) => of("XLSX 1M, Greenbar").memory],
  ["CSV 1M: MB", "<=", 300, (of) => of("CSV 1M, Greenbar").memory],
  ...SOURCES.slice(1).flatMap(([name]) => [
    [`CSV 1M from ${name}: time over PostgreSQL's`, "<=", 3, timesFaster("Sources, PostgreSQL", `Sources, ${name}`)],
    [`CSV 1M from ${name}: MB`, "<=", 400, (of) => of(`Sources, ${name}`).memory],
  ]),
  ["Screen: first page over COPY", "<=", 4, (of) => of("Screen: first page, seconds") / of("Screen: COPY, seconds")],
  [
    "Screen: further page over the first",
    "<=",
    0.1,
    (of) => of("Screen: slowest further page, seconds") / of("Screen: first page, seconds"),
  ],
  ["Screen: MB of HTML", "<=", 1, (of) => of("Screen: largest HTML, MB")],
  ["Responsiveness: slowest health check, ms", "<=", 250, (of) => of("Responsiveness: slowest of all, ms")],
  ["Load: errors", "<=", 0, (of) => of("Load: errors")],
  [
    "Load: memory in the last quarter over the second",
    "<=",
    1.15,
    (of) => of("Load: MB in quarter 4") / of("Load: MB in quarter 2"),
  ],
];

const folder = join(import.meta.dirname, "../.scratch/bench");
mkdirSync(folder, { recursive: true });
const words = process.argv.slice(2);
const isWanted = (name) => words.length === 0 || words.some((word) => name.includes(word));
const results = new Map();
const server = await acquireEmbeddedServer(folder);

async function freshStore() {
  const sql = connect();
  await sql`drop database if exists portal with (force)`;
  await sql`create database portal`.finally(() => sql.end());
  const secret = "a secret for the benchmark";
  return { GREENBAR_DATABASE_URL: server.url("portal"), GREENBAR_SECRET: secret, GREENBAR_EMBED_SECRET: secret };
}

let sources;
try {
  const env = {
    ...process.env,
    NODE_ENV: "production",
    DATABASE_URL: await server.ensureDatabase("ledger", fillLedger),
  };
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
  console.log("| Case | Seconds | CPU seconds | Rows/s | Peak MB | File MB |\n|---|--:|--:|--:|--:|--:|");
  for (const [name, format, rows, runs, module, settings = {}] of CASES) {
    if (!isWanted(name)) continue;
    if (name.startsWith("Sources")) sources ??= await fillSources(env.DATABASE_URL, folder);
    if (name.includes("MariaDB") && !sources.env.MYSQL_URL) continue;
    if (settings.shell && !findHeadlessShell()) continue;
    const warmUp = rows < 100 ? { warmUps: 30, warmRows: rows - 5 } : { warmUps: 1, warmRows: 6000 };
    const result = await measure(
      { module, settings, rows, runs, ...warmUp, out: join(folder, `${name.replace(/\W+/g, "-")}.${format}`) },
      { ...env, ...sources?.env, GREENBAR_DATABASE_URL: server.url("postgres") },
    );
    results.set(name, result);
    console.log(
      `| ${name} | ${result.seconds.toPrecision(3)} | ${result.cpuSeconds.toPrecision(3)} | ${Math.round(rows / result.seconds).toLocaleString("en")} | ${Math.round(result.memory)} | ${result.size.toFixed(2)} |`,
    );
  }
  process.env.DATABASE_URL = env.DATABASE_URL;
  console.log("\n| Figure | Measured |\n|---|--:|");
  for (const [name, measureCase] of Object.entries(PORTAL_CASES)) {
    if (!isWanted(name)) continue;
    const store = await freshStore();
    for (const [figure, value] of Object.entries(await measureCase({ ...env, ...store }, folder))) {
      results.set(figure, value);
      console.log(`| ${figure} | ${Number(value.toPrecision(3))} |`);
    }
  }
} finally {
  await sources?.stop();
  await server.release();
}

console.log("\n| Target | Wanted | Measured | Met |\n|---|--:|--:|---|");
for (const [name, relation, wanted, compute] of TARGETS) {
  const measured = compute((each) => results.get(each) ?? {});
  const met = relation === ">=" ? measured >= wanted : measured <= wanted;
  if (Number.isFinite(measured))
    console.log(
      `| ${name} | ${relation === ">=" ? "≥" : "≤"} ${wanted} | ${measured.toPrecision(3)} | ${met ? "yes" : "no"} |`,
    );
}
