// The command `greenbar init`: makes the current folder a project, over a database or as a copy of the demo.
// It overwrites nothing, and ends by saying what is left to do by hand.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { DRIVERS } from "../data/foreign/driver.ts";
import type { EnvironmentVariables } from "../data/postgres/connection/parameters.ts";
import { Diagnostics } from "../define/diagnostics.ts";
import { DEFAULT_SOURCE } from "../define/report.ts";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import { readDotEnv } from "../project/dot-env.ts";
import { readTextFile } from "../project/files.ts";
import { chooseCandidate } from "./init/candidate.ts";
import { inspectDatabase } from "./init/database.ts";
import { generateFirstReport } from "./init/first-report.ts";
import { demoFiles, type Files, PRIVATE_PATHS, projectFiles } from "./init/scaffold.ts";
import { assignIdentifiers, generateSchema } from "./init/schema-file.ts";

interface Plan {
  readonly files: Files;
  /** The report to try first. */
  readonly id: string | undefined;
  /** What the user must know, or do by hand. */
  readonly notes: readonly string[];
}

/** Undefined if there is no such file. One that cannot be read counts as empty, so that it is left alone. */
function readExisting(path: string): string | undefined {
  try {
    return readTextFile(path);
  } catch {
    return "";
  }
}

/** Whether the file will have this content afterwards: it has it already, or is not there yet. */
function willContain(path: string, content: string | undefined): boolean {
  const existing = readExisting(path);
  return existing === undefined || existing === content;
}

async function planForDatabase(url: string, variables: EnvironmentVariables, stop: AbortSignal): Promise<Plan> {
  const config = { name: DEFAULT_SOURCE, url, casing: undefined, variables, directory: resolve(".") };
  const database = await inspectDatabase(config, stop);
  const { dialect } = database;
  const notes: string[] = [];
  try {
    const readable = await database.readRelations();
    if (readable.length === 0)
      throw new GreenbarError(
        "invalid-project",
        msg(
          "init.no-tables",
          "The database has no table or view that this user may read. Check its name and the grants, or try greenbar init --demo.",
        ),
      );
    const count = readable.length === 1 ? "1 table" : `${readable.length} tables and views`;
    console.error(`Reading the schema of ${count}…`);
    const relations = assignIdentifiers(readable);
    const { imports, body } = generateSchema(relations, dialect, true);
    const schema = `// The tables and views as a select needs them. It has no defaults or indexes, so do not migrate from it.\n${imports}\n\n${body}\n`;
    const files = { ...projectFiles(url, dialect === "postgres" ? [] : [DRIVERS[dialect].name]), "schema.ts": schema };
    const candidate = await chooseCandidate(relations, database);
    if (!candidate) {
      notes.push("There is no first report: every table fails to be read, or seems to hold secrets.");
      return { files, id: undefined, notes };
    }
    if (candidate.rows === 0) notes.push("No table that suits a report has rows yet, so the first report is empty.");
    const { id, code } = generateFirstReport(candidate, dialect, willContain("schema.ts", schema));
    return { files: { ...files, [`reports/${id}.ts`]: code }, id, notes };
  } finally {
    await database.close();
  }
}

function planForDemo(): Plan {
  const files = demoFiles();
  if (!willContain("greenbar.config.ts", String(files["greenbar.config.ts"])))
    throw new GreenbarError(
      "invalid-project",
      msg(
        "init.config-exists",
        "The demo needs a greenbar.config.ts of its own, and there is one here. Give a database's URL, or go to an empty folder.",
      ),
    );
  return { files, id: "invoice", notes: ["For Factur-X data in the demo's invoice: npm install @e-invoice-eu/core@2"] };
}

/** Returns the paths that it wrote. */
function writeMissingFiles(files: Files): string[] {
  const absent = Object.keys(files).filter((path) => !existsSync(path));
  try {
    for (const folder of ["reports", ...absent.map(dirname)]) mkdirSync(folder, { recursive: true });
    for (const path of absent)
      writeFileSync(path, files[path] ?? "", { flag: "wx", mode: path === ".env" ? 0o600 : 0o666 });
  } catch (cause) {
    const { code, path } = cause as NodeJS.ErrnoException;
    throw new GreenbarError(
      "invalid-project",
      msg("init.cannot-write", "{path} cannot be written ({code}).", { path: String(path), code: String(code) }),
      { cause },
    );
  }
  return absent;
}

function isInstalled(name: string): boolean {
  const folders = createRequire(resolve("package.json")).resolve.paths(name) ?? [];
  return folders.some((folder) => existsSync(join(folder, name)));
}

/** Where a database's URL is set. An empty one counts as none. */
interface DatabaseUrls {
  /** The one that the project is made for. Undefined for the demo. */
  readonly chosen: string | undefined;
  readonly inEnvironment: string | undefined;
  readonly inDotEnv: string | undefined;
}

/** What the user must change for the project to reach the database that it was made for. */
function databaseSteps({ chosen, inEnvironment, inDotEnv }: DatabaseUrls, written: readonly string[]): string[] {
  const current = inEnvironment || inDotEnv;
  if (!chosen) return current ? ["Unset DATABASE_URL: the demo's own database is used only without it."] : [];
  const steps: string[] = [];
  if (!written.includes(".env") && chosen !== current) steps.push("Set DATABASE_URL in .env to the URL that you gave.");
  if (inEnvironment && chosen !== inEnvironment)
    steps.push("DATABASE_URL is set to another database in the environment, which wins over .env. Unset it.");
  return steps;
}

function nextSteps({ id, notes }: Plan, urls: DatabaseUrls, written: readonly string[]): string[] {
  const steps = [...notes, ...databaseSteps(urls, written)];

  const ignoreLines = readExisting(".gitignore")?.split("\n") ?? [];
  const ignored = ignoreLines.map((line) => line.trim().replace(/^\/|[/*]$/g, ""));
  const exposed = PRIVATE_PATHS.filter((path) => !ignored.includes(path));
  if (exposed.length > 0) steps.push(`Add ${exposed.join(" and ")} to .gitignore, to keep passwords out of git.`);

  const needed = urls.chosen ? ["greenbar", "drizzle-orm"] : ["greenbar", "drizzle-orm", "postgres"];
  const missing = needed.filter((name) => !isInstalled(name));
  if (missing.length > 0)
    steps.push(written.includes("package.json") ? "npm install" : `npm install ${missing.join(" ")}`);

  steps.push("npx greenbar dev");
  if (id) steps.push(`npx greenbar render ${id} --out ${id}.pdf`);
  return steps;
}

function printSections(sections: Readonly<Record<string, readonly string[]>>): void {
  const filled = Object.entries(sections).filter(([, lines]) => lines.length > 0);
  console.log(filled.map(([name, lines]) => [`${name}:`, ...lines].join("\n  ")).join("\n\n"));
}

export async function initCommand(
  given: string | undefined,
  { demo }: { demo?: boolean },
  stop: AbortSignal,
): Promise<void> {
  if (demo && given !== undefined)
    throw new GreenbarError("invalid-option", msg("init.url-and-demo", "Give a URL or --demo, not both."));
  const diagnostics = new Diagnostics("project");
  const { variables } = readDotEnv(".", diagnostics.at(".env"));
  diagnostics.throwIfAny("invalid-project", "The project");
  const inDotEnv = variables.DATABASE_URL?.trim() || undefined;
  const inEnvironment = process.env.DATABASE_URL?.trim() || undefined;
  const chosen = demo ? undefined : (given?.trim() ?? inEnvironment ?? inDotEnv);
  const plan =
    chosen === undefined ? planForDemo() : await planForDatabase(chosen, { ...variables, ...process.env }, stop);
  const written = writeMissingFiles(plan.files);
  printSections({
    Wrote: written,
    "Left as they were": Object.keys(plan.files).filter((path) => !written.includes(path)),
    Next: nextSteps(plan, { chosen, inEnvironment, inDotEnv }, written),
  });
}
