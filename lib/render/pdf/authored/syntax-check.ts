// Finds the faults of a template that show without a run: in its syntax, and in that of the files that it imports.
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import type { Template } from "../../../define/template.ts";
import { TypstPool } from "../pool.ts";
import { listTemplateFiles } from "./files.ts";
import { NO_PACKAGES, readResult, type TemplateTask, type TypstDiagnostic } from "./task.ts";

/** Typst reports a file's syntax errors before it runs any of it, so a file that stops here has none. */
const STOP = "the syntax is sound";
/** An import of a literal path, at the start of a line. */
const IMPORT = /^[ \t]*#(?:import|include)[ \t]+"([^"\n]+)"(?![ \t]*\+)/gm;
const COMMENT_OR_RAW = /^[ \t]*\/\*.*?\*\/|```.*?```/gms;

function listImports(source: string): { path: string; line: number }[] {
  const code = source.replace(COMMENT_OR_RAW, (text) => text.replace(/[^\n]/g, ""));
  return Array.from(code.matchAll(IMPORT), ({ 1: path = "", index }) => ({
    path,
    line: code.slice(0, index).split("\n").length,
  }));
}

export async function checkTemplateSyntax(
  { folder, fileName }: Template,
  seconds: number,
  signal: AbortSignal = new AbortController().signal,
): Promise<TypstDiagnostic[]> {
  const readable = listTemplateFiles(folder);
  const faults: TypstDiagnostic[] = [];
  const files = new Set([fileName]);
  const pool = new TypstPool();
  try {
    for (const file of files) {
      const source = readFileSync(join(folder, file), "utf8");
      const given = [[file, `#panic("${STOP}");${source}`]] as const;
      const task: TemplateTask = { main: file, folder: undefined, given, fontFolders: [], output: "svg" };
      const { errors } = readResult(await pool.perform(task, seconds, signal));
      faults.push(...errors.filter(({ message }) => !message.includes(STOP)));
      for (const { path, line } of listImports(source)) {
        const imported = posix.join(path.startsWith("/") ? "." : posix.dirname(file), path);
        if (path.startsWith("@")) faults.push({ file, line, message: NO_PACKAGES });
        else if (readable.includes(imported)) files.add(imported);
        else faults.push({ file, line, message: `there is no file "${path}" that the template can read.` });
      }
    }
    return faults;
  } finally {
    await pool.close();
  }
}
