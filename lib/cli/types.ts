// The command `greenbar types`: writes a type declaration beside each of the project's SQL files.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Engine } from "../engine/engine.ts";
import { describeFile, type FileUse, listFilesOnDisk, listFileUses } from "../engine/sql-declarations.ts";
import { GreenbarError, isGreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";

/** A file's report knows its source and the kinds of its parameters. One that no report uses yet is tried without. */
async function listFiles({ catalogue, project }: Engine): Promise<{ used: FileUse[]; unused: FileUse[] }> {
  const uses = (await catalogue.loadAll()).flatMap(({ report }) => (report ? listFileUses(report) : []));
  const used = uses.filter(({ path }, index) => uses.findIndex((use) => use.path === path) === index);
  const unused = listFilesOnDisk(project).filter(({ path }) => !used.some((use) => use.path === path));
  return { used, unused };
}

/** Writes those that are missing or stale, and says so. Returns how many files there are, and how many of those in use failed. */
export async function writeDeclarations(engine: Engine, stop: AbortSignal): Promise<{ files: number; failed: number }> {
  const { used, unused } = await listFiles(engine);
  let failed = 0;
  for (const use of [...used, ...unused]) {
    try {
      const { path, text, state } = await describeFile(use, engine.project, engine.databases, stop);
      if (state === "fresh") continue;
      writeFileSync(join(engine.project.directory, path), text);
      console.log(`Wrote ${path}`);
    } catch (error) {
      const isFaultOfFile = isGreenbarError(error) && ["query-failed", "invalid-definition"].includes(error.code);
      if (!isFaultOfFile) throw error;
      const isUsed = used.includes(use);
      if (isUsed) failed++;
      console.error(isUsed ? error.message : `Warning: no report that loads uses ${use.path}. ${error.message}`);
    }
  }
  return { files: used.length + unused.length, failed };
}

export async function typesCommand(stop: AbortSignal): Promise<void> {
  const engine = await Engine.open(".", process.env, console.error);
  try {
    for (const problem of await engine.catalogue.loadErrors()) console.error(problem);
    const { files, failed } = await writeDeclarations(engine, stop);
    if (failed > 0)
      throw new GreenbarError(
        "invalid-definition",
        msg("cli.types-failed", "{failed} of the SQL files could not be described.", { failed }),
      );
    console.log(files === 1 ? "1 SQL file." : `${files} SQL files.`);
  } finally {
    await engine.close();
  }
}
