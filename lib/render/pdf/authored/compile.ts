// Compiles an author's template, in the typesetter's process. Typst's root is a folder that does not exist, and it
// is handed each file that it may read.
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, sep } from "node:path";
import { NodeCompiler, type NodeError } from "@myriaddreamin/typst-ts-node-compiler";
import { messageOf } from "../../../errors/greenbar-error.ts";
import { listTemplateFiles } from "./files.ts";
import { MAIN_FILE } from "./main-file.ts";
import { NO_PACKAGES, type TemplateResult, type TemplateTask, type TypstDiagnostic } from "./task.ts";

const PACKAGE_IMPORT = /\b(import|include)(\s*)"@[\w-]+\/[^"\n]*"/g;
/** Of the Language Server Protocol's severities, those for errors and warnings. The others mark the steps of a trace. */
const SEVERITIES = [1, 2];

const workspace = join(tmpdir(), `greenbar-${randomUUID()}`);
let current: { fonts: string; compiler: NodeCompiler } | undefined;

function getCompiler(fontFolders: readonly string[]): NodeCompiler {
  const fonts = JSON.stringify(fontFolders);
  if (current?.fonts !== fonts)
    current = { fonts, compiler: NodeCompiler.create({ workspace, fontArgs: [{ fontPaths: [...fontFolders] }] }) };
  return current.compiler;
}

/** An import of a package becomes an error on the same line. */
function refusePackages(source: Buffer): Buffer {
  return Buffer.from(source.toString().replace(PACKAGE_IMPORT, `$1$2 panic("${NO_PACKAGES}")`));
}

function explain(message: string): string {
  if (message.includes(NO_PACKAGES) || /^(package not found|failed to download package)/.test(message))
    return NO_PACKAGES;
  if (message.includes("outside of project root")) return "a template can read only the files in and below its folder.";
  const plain = message.replaceAll(workspace, "").replace(", hints: ", ". Hint: ");
  if (!plain.startsWith("file not found")) return plain;
  return `${plain}. A template can read the Typst files, images and data beside it, unless they are hidden.`;
}

function describe(compiler: NodeCompiler, found: NodeError | null): TypstDiagnostic[] {
  return (found ? compiler.fetchDiagnostics(found) : [])
    .filter(({ severity }) => SEVERITIES.includes(severity))
    .map(({ message, path, range }) => {
      const file = path?.startsWith(workspace) ? relative(workspace, path).replaceAll(sep, "/") : undefined;
      return { message: explain(message), file: file === MAIN_FILE ? undefined : file, line: range?.start.line + 1 };
    });
}

function compileMapped(compiler: NodeCompiler, { main, output }: TemplateTask): TemplateResult {
  const compiled = compiler.compile({ mainFilePath: join(workspace, main) });
  const document = compiled.result;
  const failed = { bytes: undefined, pageCount: 0, warnings: [] };
  if (!document) return { ...failed, errors: describe(compiler, compiled.takeError()) };
  const warnings = describe(compiler, compiled.takeWarnings());
  try {
    const bytes = output === "svg" ? Buffer.from(compiler.plainSvg(document)) : compiler.pdf(document, output);
    return { bytes, pageCount: document.numOfPages, errors: [], warnings };
  } catch (error) {
    // This is where a PDF standard is found not to be met.
    return { ...failed, errors: [{ message: explain(messageOf(error)), file: undefined, line: undefined }] };
  }
}

export function compileTemplateTask(task: TemplateTask): TemplateResult {
  const { folder, given, fontFolders } = task;
  const compiler = getCompiler(fontFolders);
  const map = (name: string, bytes: Buffer) =>
    compiler.mapShadow(join(workspace, name), /\.typ$/i.test(name) ? refusePackages(bytes) : bytes);
  try {
    if (folder) for (const name of listTemplateFiles(folder)) map(name, readFileSync(join(folder, name)));
    for (const [name, content] of given) map(name, Buffer.from(content));
    return compileMapped(compiler, task);
  } finally {
    // The next template must find nothing of this run.
    compiler.resetShadow();
    compiler.evictCache(1);
  }
}
