// What a report asks of its PDF beyond the pages: a standard, tags, metadata and attachments.
import type { MakeAttachment } from "./api/attachments.ts";
import type { PdfSettings } from "./api/report-schema.ts";
import type { Shape } from "./api/shape.ts";
import type { BuilderCalls } from "./builder-calls.ts";
import type { Diagnostics } from "./diagnostics.ts";

export interface PdfExtras {
  readonly pdf: Omit<PdfSettings, "contents">;
  readonly attach: readonly MakeAttachment<Shape, unknown>[];
  readonly facturX: MakeAttachment<Shape, unknown> | undefined;
}

export function definePdfExtras(
  calls: BuilderCalls,
  pdf: PdfSettings,
  isSubreport: boolean,
  diagnostics: Diagnostics,
): PdfExtras {
  const attach = calls.all<[MakeAttachment<Shape, unknown>]>("attach").map(([make]) => make);
  const facturX = calls.single<MakeAttachment<Shape, unknown>>("facturX");
  const { standard = facturX ? "a-3b" : undefined, tags } = pdf;
  const at = diagnostics.at("pdf");
  if (attach.some((make) => typeof make !== "function") || (calls.has("facturX") && typeof facturX !== "function"))
    at.fault(".attach and .facturX take a function.");
  if (isSubreport && (attach.length > 0 || facturX)) at.fault("a subreport has no PDF of its own to attach files to.");
  if (facturX && standard !== "a-3b") at.fault('a Factur-X invoice must have the standard "a-3b".');
  if (attach.length > 0 && standard?.startsWith("a-2")) at.fault('PDF/A-2 holds no attachments. Use "a-3b".');
  if (tags === false && (standard === "a-2a" || standard === "ua-1"))
    at.fault(`the standard "${standard}" needs tags.`);
  return { pdf: { ...pdf, standard }, attach, facturX };
}
