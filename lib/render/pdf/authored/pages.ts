// The pages of a report that has an author's template: as a PDF, and one by one as SVG.

import { dirname } from "node:path";
import type { PdfStandard } from "../../../define/api/builder.ts";
import type { Template } from "../../../define/template.ts";
import { GreenbarError } from "../../../errors/greenbar-error.ts";
import { msg } from "../../../errors/message.ts";
import type { RenderContext } from "../../renderer.ts";
import { writeTemplateDebugFiles } from "../debug-files.ts";
import { typesettingError } from "../pool.ts";
import { DEFAULTS_FILE, describeDefaults, MAIN_FILE, MAIN_SOURCE, RUN_FILE } from "./main-file.ts";
import { describeRun } from "./run-data.ts";
import { readResult, type TemplateResult, type TemplateTask, toProblem } from "./task.ts";

export interface TemplatePdf {
  readonly bytes: Uint8Array;
  readonly pageCount: number;
}

export interface TemplatePages {
  readonly pageCount: number;
  /** Pages count from 1. */
  svg(page: number): Promise<Uint8Array>;
}

function listFontFolders({ fonts }: RenderContext): string[] {
  return [...new Set(fonts.files.map(({ path }) => dirname(path)))];
}

async function compile(task: TemplateTask, context: RenderContext): Promise<TemplateResult & TemplatePdf> {
  const template = context.run.design.report.template as Template;
  const { bytes, ...result } = readResult(await context.typesetter.compile(task, context.signal));
  if (bytes) return { bytes, ...result };
  const problems = result.errors.map((error) => toProblem(error, template));
  throw typesettingError(`${template.folderName}/${template.fileName}`, problems);
}

/** Compiles the template of a report that has one. */
export async function compileTemplate(
  context: RenderContext,
  { standard, tagged = true }: { standard?: PdfStandard; tagged?: boolean } = {},
): Promise<TemplatePdf> {
  const { design, now } = context.run;
  const template = design.report.template as Template;
  context.typesetter.warm(1);
  const task: TemplateTask = {
    main: MAIN_FILE,
    folder: template.folder,
    given: [
      [MAIN_FILE, MAIN_SOURCE],
      [DEFAULTS_FILE, describeDefaults(design, template.fileName)],
      [RUN_FILE, await describeRun(context)],
    ],
    fontFolders: listFontFolders(context),
    output: { pdfTags: tagged, pdfStandard: standard, creationTimestamp: Math.floor(now.getTime() / 1000) },
  };
  writeTemplateDebugFiles(context, task);
  const { bytes, pageCount, warnings } = await compile(task, context);
  for (const warning of warnings) {
    const { location, message } = toProblem(warning, template);
    context.problems.warn(`${location}: ${message}`);
  }
  context.pages = pageCount;
  return { bytes, pageCount };
}

export function checkPageExists(page: number, pages: number): void {
  if (page > pages)
    throw new GreenbarError(
      "not-found",
      msg("page.unknown", "There is no page {page}: the report has {pages}.", { page, pages }),
    );
}

/**
 * Compiles the template once, and draws any of its pages. Typst gives only one SVG for a whole document, so a page
 * is drawn from the PDF. That also leaves out its links, whose addresses may come from the data.
 */
export async function templatePages(context: RenderContext): Promise<TemplatePages> {
  const { bytes, pageCount } = await compileTemplate(context, { tagged: false });
  return {
    pageCount,
    async svg(page) {
      checkPageExists(page, pageCount);
      const source = `#set page(width: auto, height: auto, margin: 0pt)\n#image("/pages.pdf", page: ${page})`;
      const given = [
        [MAIN_FILE, source],
        ["pages.pdf", bytes],
      ] as const;
      const fontFolders = listFontFolders(context);
      const drawn = await compile({ main: MAIN_FILE, folder: undefined, given, fontFolders, output: "svg" }, context);
      return drawn.bytes;
    },
  };
}
