// The child process that compiles pages with Typst and draws charts, one task at a time.
// It is a process of its own because a Typst compile is synchronous and can only be stopped by killing it.

import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { constants, getPriority, setPriority, tmpdir } from "node:os";
import { join } from "node:path";
import { serialize } from "node:v8";
import { NodeCompiler } from "@myriaddreamin/typst-ts-node-compiler";
import { messageOf } from "../../errors/greenbar-error.ts";
import type { FaceFile } from "../../layout/type/face.ts";
import { compileTemplateTask } from "./authored/compile.ts";
import { renameFont } from "./font-alias.ts";
import { toLatinFont } from "./latin-fonts.ts";
import type { CompileTask, Task, TaskResult } from "./pool.ts";
import { TEMPLATE } from "./template.ts";

/** A folder that does not exist, so Typst can read nothing but what it is handed. */
const workspace = join(tmpdir(), `greenbar-${randomUUID()}`);
const MAIN = join(workspace, "template.typ");
/** A compiler with the fonts that it has been given so far, by their paths. */
interface Setup {
  readonly fonts: Map<string, Buffer>;
  compiler?: NodeCompiler;
}

const setups: Record<"whole" | "latin", Setup> = { whole: { fonts: new Map() }, latin: { fonts: new Map() } };

/** What Typst worked out for a short document is kept until this many tasks have not used it. */
const CACHED_TASKS = 10;
const LOWER_PRIORITY_BY = 5;
/** A garbage collection takes a good part of what a page does, so it waits for this much data. */
const GC_AFTER_BYTES = 40_000;
let bytesSinceGc = 0;

async function getCompiler(files: readonly FaceFile[], latinOnly: boolean): Promise<NodeCompiler> {
  const setup = latinOnly ? setups.latin : setups.whole;
  const newFiles = files.filter(({ path }) => !setup.fonts.has(path));
  for (const file of newFiles) {
    const font = readFileSync(file.path);
    setup.fonts.set(file.path, renameFont(latinOnly ? await toLatinFont(font) : font, file));
  }
  if (!setup.compiler || newFiles.length > 0) {
    setup.compiler = NodeCompiler.create({ workspace, fontArgs: [{ fontBlobs: [...setup.fonts.values()] }] });
    setup.compiler.addSource(MAIN, TEMPLATE);
  }
  return setup.compiler;
}

async function compile({ data, fonts, latinOnly, images, output }: CompileTask): Promise<Uint8Array> {
  const typesetter = await getCompiler(fonts, latinOnly);
  typesetter.mapShadow(join(workspace, "data.json"), Buffer.from(data));
  for (const [name, bytes] of images) typesetter.mapShadow(join(workspace, name), Buffer.from(bytes));
  const compiled = typesetter.compile({ mainFilePath: MAIN });
  for (const [name] of images) typesetter.unmapShadow(join(workspace, name));
  const document = compiled.result;
  if (!document) {
    const messages = compiled.takeDiagnostics()?.shortDiagnostics.map(({ message }) => message);
    throw new Error(messages?.join("; "));
  }
  return output === "svg" ? Buffer.from(typesetter.plainSvg(document)) : typesetter.pdf(document, output);
}

async function perform(task: Task): Promise<TaskResult> {
  try {
    if ("main" in task) return { bytes: serialize(compileTemplateTask(task)) };
    if (!("chart" in task)) return { bytes: await compile(task) };
    // Recharts and its DOM are slow to load, and many reports have no chart.
    const { drawChart } = await import("../../charts/svg.ts");
    return { bytes: Buffer.from(await drawChart(task.chart)) };
  } catch (error) {
    return { error: messageOf(error).replaceAll(workspace, "") };
  }
}

/** Typst frees a document only when Node collects its wrapper, and Node does not know how large that is. */
function freeMemory({ keepCache, latinOnly, images, data }: CompileTask): void {
  setups[latinOnly ? "latin" : "whole"].compiler?.evictCache(keepCache ? CACHED_TASKS : 0);
  bytesSinceGc += images.reduce((sum, [, bytes]) => sum + bytes.length, data.length);
  if (bytesSinceGc < GC_AFTER_BYTES) return;
  bytesSinceGc = 0;
  // The wrapper is young, so the quick kind of collection reaches it.
  globalThis.gc?.({ type: "minor" });
}

/** Every request waits for the parent's one thread, so that goes first when the cores are busy. */
function giveWayToParent(): void {
  try {
    setPriority(Math.min(constants.priority.PRIORITY_LOW, getPriority() + LOWER_PRIORITY_BY));
  } catch {
    // A sandbox may forbid it, which costs only speed.
  }
}

giveWayToParent();
process.on("message", async (task: Task) => {
  const result = await perform(task);
  process.send?.({ ...result, memory: process.memoryUsage.rss() }, () => {
    if ("main" in task) globalThis.gc?.();
    else if (!("chart" in task)) freeMemory(task);
  });
});
process.on("disconnect", () => process.exit());
// Ctrl-C and service managers signal the whole group. The parent ends this process once its work is done.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => undefined);
