// The command `greenbar init`: makes the current folder a project, over a database or as a copy of the demo.
// It overwrites nothing, and ends by saying what is left to do by hand.
import { resolve } from "node:path";
import { DRIVERS, resolveDriver } from "../data/foreign/driver.ts";
import type { EnvironmentVariables } from "../data/postgres/connection/parameters.ts";
import { Diagnostics } from "../define/diagnostics.ts";
import { findDialect } from "../define/query/select-builder.ts";
import type { Dialect } from "../define/query/tokens.ts";
import { DEFAULT_SOURCE } from "../define/report.ts";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import { detectPackageManager, type PackageManager } from "../paths/package-manager.ts";
import { readDotEnv } from "../project/dot-env.ts";
import { chooseCandidate } from "./init/candidate.ts";
import { inspectDatabase, requireRelations } from "./init/database.ts";
import { type Files, hasReports, readExisting, willContain, writeMissingFiles } from "./init/existing-files.ts";
import { generateFirstReport } from "./init/first-report.ts";
import { DEMO_PACKAGES, installSteps, packagesFor } from "./init/packages.ts";
import { commonFiles, demoFiles, PRIVATE_PATHS, settingsFiles } from "./init/scaffold.ts";
import { assignIdentifiers, generateSchemaFile } from "./init/schema-file.ts";

interface Plan {
  /** Beside those that every project has. */
  readonly files: Files;
  /** What those files import, or need to reach the database. */
  readonly packages: readonly string[];
  /** The report to try first. */
  readonly id?: string;
  /** What the user should know. */
  readonly notes: readonly string[];
}

/** Where a database's URL is set. An empty one counts as none. */
interface DatabaseUrls {
  /** The one that the project is made for. Undefined for the demo. */
  readonly chosen: string | undefined;
  readonly inEnvironment: string | undefined;
  readonly inDotEnv: string | undefined;
}

/** A project that has reports may have users too, and a report that nobody asked for would be open to them all. */
function hasReportsNotes({ exec }: PackageManager): string[] {
  return [
    "This folder has reports already, so none was added.",
    `To refresh schema.ts from the database: ${exec} greenbar schema`,
  ];
}

/** The database cannot be read without its driver, so the error names all that is missing, to be installed at once. */
function requireDriver(dialect: Dialect, manager: PackageManager): void {
  if (dialect === "postgres") return;
  try {
    resolveDriver(dialect, resolve("."));
  } catch (cause) {
    const steps = installSteps(packagesFor(dialect), manager).join("\n  ");
    throw new GreenbarError(
      "invalid-project",
      msg("init.no-driver", "Reading {database} needs the package {name}. Do this, and run init again:\n  {steps}", {
        ...DRIVERS[dialect],
        steps,
      }),
      { cause },
    );
  }
}

async function planForDatabase(
  url: string,
  variables: EnvironmentVariables,
  manager: PackageManager,
  stop: AbortSignal,
): Promise<Plan> {
  const dialect = findDialect(url);
  requireDriver(dialect, manager);
  const config = { name: DEFAULT_SOURCE, url, casing: undefined, variables, directory: resolve(".") };
  const database = await inspectDatabase(config, stop);
  try {
    const relations = assignIdentifiers(await requireRelations(database));
    const count = relations.length === 1 ? "1 table" : `${relations.length} tables and views`;
    console.error(`Reading the schema of ${count}…`);
    const schema = generateSchemaFile(relations, dialect, DEFAULT_SOURCE);
    const files = { ...settingsFiles(url), "schema.ts": schema };
    const packages = packagesFor(dialect);
    if (hasReports()) return { files, packages, notes: hasReportsNotes(manager) };

    const candidate = await chooseCandidate(relations, database);
    if (!candidate) {
      const note = "There is no first report: every table fails to be read, or seems to hold secrets.";
      return { files, packages, notes: [note] };
    }
    const { id, code } = generateFirstReport(candidate, dialect, willContain("schema.ts", schema));
    const path = `reports/${id}.ts`;
    const notes = [`Everyone who signs in can open ${path}, until you give it roles.`];
    if (candidate.rows === 0) notes.push("No table that suits a report has rows yet, so the first report is empty.");
    return { files: { ...files, [path]: code }, packages, id, notes };
  } finally {
    await database.close();
  }
}

function planForDemo(manager: PackageManager): Plan {
  const files = demoFiles();
  const config = String(files["greenbar.config.ts"]);
  if (hasReports()) {
    const isDemo = readExisting("greenbar.config.ts") === config;
    return { files: {}, packages: isDemo ? DEMO_PACKAGES : packagesFor("postgres"), notes: hasReportsNotes(manager) };
  }
  if (!willContain("greenbar.config.ts", config))
    throw new GreenbarError(
      "invalid-project",
      msg(
        "init.config-exists",
        "The demo needs a greenbar.config.ts of its own, and there is one here. Give a database's URL, or go to an empty folder.",
      ),
    );
  return { files, packages: DEMO_PACKAGES, id: "invoice", notes: [] };
}

/** What the user must change for the project to reach the database that it was made for. */
function databaseSteps({ chosen, inEnvironment, inDotEnv }: DatabaseUrls, written: readonly string[]): string[] {
  const current = inEnvironment || inDotEnv;
  if (!chosen) {
    const hidesDemo = current && written.includes("greenbar.config.ts");
    return hidesDemo ? ["Unset DATABASE_URL: the demo's own database is used only without it."] : [];
  }
  const steps: string[] = [];
  if (!written.includes(".env") && chosen !== current) steps.push("Set DATABASE_URL in .env to the URL that you gave.");
  if (inEnvironment && chosen !== inEnvironment)
    steps.push("DATABASE_URL is set to another database in the environment, which wins over .env. Unset it.");
  return steps;
}

function gitignoreSteps(): string[] {
  const lines = readExisting(".gitignore")?.split("\n") ?? [];
  const ignored = lines.map((line) => line.trim().replace(/^\/|[/*]$/g, ""));
  const exposed = PRIVATE_PATHS.filter((path) => !ignored.includes(path));
  return exposed.length > 0 ? [`Add ${exposed.join(" and ")} to .gitignore, to keep passwords out of git.`] : [];
}

function commandSteps({ packages, id }: Plan, manager: PackageManager): string[] {
  const steps = [...installSteps(packages, manager), `${manager.exec} greenbar dev`];
  if (id) steps.push(`${manager.exec} greenbar render ${id} --out ${id}.pdf`);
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
  const manager = detectPackageManager(".");
  const plan =
    chosen === undefined
      ? planForDemo(manager)
      : await planForDatabase(chosen, { ...variables, ...process.env }, manager, stop);
  const files = { ...commonFiles(plan.packages), ...plan.files };
  const written = writeMissingFiles(files);
  printSections({
    Wrote: written,
    "Left as they were": Object.keys(files).filter((path) => !written.includes(path)),
    Note: plan.notes,
    Next: [
      ...databaseSteps({ chosen, inEnvironment, inDotEnv }, written),
      ...gitignoreSteps(),
      ...commandSteps(plan, manager),
    ],
  });
}
