// In debug mode, keeps all that Typst was given. In that folder, `typst compile --font-path . greenbar.typ` sets the same pages.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { weakMemo } from "../../cache/memo.ts";
import { messageOf } from "../../errors/greenbar-error.ts";
import type { RenderContext } from "../renderer.ts";
import { listTemplateFiles } from "./authored/files.ts";
import { MAIN_FILE } from "./authored/main-file.ts";
import type { TemplateTask } from "./authored/task.ts";
import { fontAlias, renameFont } from "./font-alias.ts";
import type { CompileTask } from "./pool.ts";
import { TEMPLATE } from "./template.ts";

type WriteFile = (name: string, content: string | Uint8Array) => void;

/** What a debug folder has so far. Several runs may write to one. */
const getWritten = weakMemo((_write: WriteFile) => ({ templates: [] as string[], fonts: new Set<string>() }));

/** Every chunk has the same names for its files, so those of a later one are told apart by its number. */
function laterTemplate(number: number): string {
  return `#let json(path) = std.json("/data-${number}.json")
#let image(path, ..options) = std.image("/${number}-" + path.trim("/"), ..options)
${TEMPLATE}`;
}

/** Call it for each chunk, in the order of the pages. */
export function writeDebugFiles({ debug: write }: RenderContext, { data, images, fonts }: CompileTask): void {
  if (!write) return;
  const written = getWritten(write);
  const number = written.templates.length + 1;
  const isFirst = number === 1;
  const template = isFirst ? "template.typ" : `template-${number}.typ`;
  written.templates.push(template);
  write(template, isFirst ? TEMPLATE : laterTemplate(number));
  write(isFirst ? "data.json" : `data-${number}.json`, data);
  write(MAIN_FILE, written.templates.map((name) => `#include "${name}"\n`).join(""));
  for (const [name, bytes] of images) write(isFirst ? name : `${number}-${name}`, bytes);
  for (const font of fonts.filter(({ path }) => !written.fonts.has(path))) {
    written.fonts.add(font.path);
    write(`${fontAlias(font).replaceAll(" ", "-")}.ttf`, renameFont(readFileSync(font.path), font));
  }
}

export function writeTemplateDebugFiles({ debug: write, fonts, problems }: RenderContext, task: TemplateTask): void {
  const { folder, given } = task;
  if (!write || !folder) return;
  for (const name of listTemplateFiles(folder)) {
    try {
      write(name, readFileSync(join(folder, name)));
    } catch (error) {
      problems.warn(`The debug folder lacks ${name}: ${messageOf(error)}`);
    }
  }
  for (const [name, content] of given) write(name, content);
  for (const { path } of fonts.files) write(basename(path), readFileSync(path));
}
