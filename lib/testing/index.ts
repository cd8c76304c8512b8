// The entry point `greenbar/testing`: runs a project's reports in an author's tests, and gives their figures and texts.
import { text } from "node:stream/consumers";
import { Engine } from "../engine/engine.ts";
import type { ProjectOptions } from "../engine/open-project.ts";
import type { RunOptions } from "../engine/render-options.ts";
import { quote, suggest } from "../errors/hints.ts";
import { layOutPages, type PageTexts } from "./pages.ts";
import { type CellText, textRows } from "./rows.ts";

/** Values by name, as in the JSON output: decimals are strings, and dates `YYYY-MM-DD`. */
type Values = Readonly<Record<string, unknown>>;

/** One group of a run, with the groups inside it. */
export interface TestGroup {
  /** The name that `.groupBy` gave it. */
  readonly name: string;
  /** The value that its rows have in common. */
  readonly key: unknown;
  /** How many rows it has. */
  readonly count: number;
  /** Each variable, over this group's rows alone. */
  readonly aggregates: Values;
  /** The groups of the next level within it. */
  readonly groups: readonly TestGroup[];
}

/** The result of a report. A row is the texts of its cells, without the empty ones. */
export interface TestRun {
  /** The query's rows, after scopes, masks and filters. Decimals are strings, and dates `YYYY-MM-DD`. */
  readonly records: readonly Values[];
  /** The outermost groups, in the order in which they print. */
  readonly groups: readonly TestGroup[];
  /** The final value of each variable. */
  readonly variables: Values;
  /** The rows on screen. */
  readonly rows: readonly string[][];
  /** The rows on each page of the PDF. */
  readonly pages: readonly string[][][];
  /** The warnings of the screen and of the pages, each once. */
  readonly warnings: readonly string[];
  /** The one row on screen whose first cell has this text. It throws if there is none, or more than one. */
  row(first: string): string[];
}

/** A project that is open for tests. */
export interface TestProject {
  /**
   * Runs the report with this id. It fails as the portal would, with a GreenbarError: for a user who may not see it,
   * say.
   */
  run(id: string, options?: RunOptions): Promise<TestRun>;
  /** Ends its connections, so that the test runner can exit. */
  close(): Promise<void>;
}

/** What `openTestProject` takes. */
export interface TestProjectOptions extends ProjectOptions {
  /** The clock of every run that sets none of its own. Default: stopped at the moment of opening. */
  now?: Date;
}

function findOnlyRow(rows: readonly string[][], first: string): string[] {
  const found = rows.filter(([cell]) => cell === first);
  if (found.length === 1) return found[0] as string[];
  if (found.length > 1) throw new Error(`${found.length} rows start with ${quote(first)}. Filter rows instead.`);
  const firstCells = new Set(rows.map(([cell = ""]) => cell));
  throw new Error(`No row starts with ${quote(first)}.${suggest(first, firstCells)}`);
}

async function runReport(engine: Engine, id: string, options: RunOptions): Promise<TestRun> {
  let paper: PageTexts | undefined;
  const { body } = engine.output(
    id,
    { ...options, format: "json", bands: true },
    {
      caller: { kind: "operator", user: options.user ?? {} },
      async onRun({ run }) {
        if (run.packParts) throw new Error("A pack has no rows of its own. Test each of its reports by itself.");
        paper = await layOutPages(run, engine.project.fonts, options);
      },
    },
  );
  const { records, groups, variables, bands, metadata } = JSON.parse(await text(body));
  if (!paper) throw new Error("The report was not laid out on pages.");
  const rows = (bands as { cells: CellText[] }[]).flatMap(({ cells }) => textRows(cells));
  const warnings = [...new Set<string>([...metadata.warnings, ...paper.warnings])];
  return { records, groups, variables, rows, pages: paper.pages, warnings, row: (first) => findOnlyRow(rows, first) };
}

/** Opens a project for tests, under any test runner. Close it after them. */
export async function openTestProject({
  directory = ".",
  env = process.env,
  now = new Date(),
}: TestProjectOptions = {}): Promise<TestProject> {
  const engine = await Engine.open(directory, env);
  return {
    run: (id, options = {}) => runReport(engine, id, { ...options, now: options.now ?? now }),
    close: () => engine.close(),
  };
}
