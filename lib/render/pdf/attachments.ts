// Asks a report for the files to attach to its PDF, and embeds them.
import { deflateSync } from "node:zlib";
import { replay } from "../../compute/replay.ts";
import type { Run } from "../../compute/run.ts";
import { attachmentSchema } from "../../define/api/attachment-schema.ts";
import type { Attachment, AttachmentContext } from "../../define/api/attachments.ts";
import type { Shape } from "../../define/api/shape.ts";
import { GreenbarError, messageOf } from "../../errors/greenbar-error.ts";
import { quote } from "../../errors/hints.ts";
import { msg } from "../../errors/message.ts";
import { Evaluator } from "../../layout/evaluator.ts";
import { parse } from "../../schema/parse.ts";
import { type FacturX, readFacturX } from "./factur-x.ts";
import { pdfString, reference } from "./syntax.ts";
import type { PdfWriter } from "./writer.ts";

export interface Attachments {
  readonly files: readonly Attachment[];
  readonly facturX: FacturX | undefined;
  /** When they were made. */
  readonly date: Date;
}

function createContext(run: Run): AttachmentContext<Shape> {
  const { locale, timeZone } = run.design.conventions;
  function* readRows() {
    for (const { hasRow, after } of replay(run)) if (hasRow) yield new Evaluator(run, after).row;
  }
  return { params: run.params, user: run.user, now: run.now, locale, timeZone, rows: { [Symbol.iterator]: readRows } };
}

async function attempt<Result>(place: string, make: () => Promise<Result>): Promise<Result> {
  try {
    return await make();
  } catch (cause) {
    const summary = msg("pdf.attachment-failed", "A file could not be attached to the PDF.");
    throw new GreenbarError("render-failed", summary, { problems: [{ place, message: messageOf(cause) }], cause });
  }
}

export async function collectAttachments(run: Run): Promise<Attachments> {
  const { id, attach, facturX: makeInvoice } = run.design.report;
  const context = createContext(run);
  const invoice = await attempt(`${id} > facturX`, async () => {
    const xml = await makeInvoice?.(context);
    return xml === undefined || xml === null ? undefined : readFacturX(String(xml));
  });
  const files = invoice ? [invoice.attachment] : [];
  for (const make of attach) {
    await attempt(`${id} > attach`, async () => {
      for (const made of [(await make(context)) ?? []].flat()) {
        const file = parse(attachmentSchema, made);
        if (files.some(({ name }) => name === file.name)) throw new Error(`two files are called ${quote(file.name)}.`);
        files.push(file);
      }
    });
  }
  return { files, facturX: invoice?.facturX, date: run.now };
}

function writeFile(writer: PdfWriter, file: Attachment, date: Date): number {
  const {
    name,
    content,
    mediaType = "application/octet-stream",
    description = name,
    relationship = "supplement",
  } = file;
  const bytes = Buffer.from(content);
  const data = deflateSync(bytes);
  const stream = writer.reserve();
  const modified = `D:${date.toISOString().replace(/\D/g, "").slice(0, 14)}Z`;
  const facts = `/Subtype /${mediaType.replace("/", "#2F")} /Params << /Size ${bytes.length} /ModDate (${modified}) >>`;
  writer.writeObject(stream, `<< /Type /EmbeddedFile ${facts} /Filter /FlateDecode /Length ${data.length} >>`, data);
  const specification = writer.reserve();
  const names = `/F (${name.replace(/[^\w .-]/g, "_")}) /UF ${pdfString(name)} /Desc ${pdfString(description)}`;
  const role = `/AFRelationship /${relationship.charAt(0).toUpperCase()}${relationship.slice(1)}`;
  writer.writeObject(
    specification,
    `<< /Type /Filespec ${names} ${role} /EF << /F ${stream} 0 R /UF ${stream} 0 R >> >>`,
  );
  return specification;
}

/** A name in ASCII is written plainly, which is how readers of e-invoices look for it. */
function nameKey(name: string): { written: string; bytes: Buffer } {
  if (/^[\w .-]+$/.test(name)) return { written: `(${name})`, bytes: Buffer.from(name) };
  const written = pdfString(name);
  return { written, bytes: Buffer.from(written.slice(1, -1), "hex") };
}

/** Writes the files, and returns the catalog with entries for them. */
export function embedAttachments(writer: PdfWriter, catalog: string, { files, date }: Attachments): string {
  if (files.length === 0) return catalog;
  if (catalog.includes("/EmbeddedFiles"))
    throw new GreenbarError(
      "render-failed",
      msg(
        "pdf.attached-twice",
        "The template attaches files, and so does the report. Attach them all in one of the two.",
      ),
    );
  const written = files.map((file) => ({ key: nameKey(file.name), number: writeFile(writer, file, date) }));
  const sorted = written.toSorted((a, b) => Buffer.compare(a.key.bytes, b.key.bytes));
  const tree = `/EmbeddedFiles << /Names [${sorted.map(({ key, number }) => `${key.written} ${number} 0 R`).join(" ")}] >>`;
  const associated = `/AF [${written.map(({ number }) => reference(number)).join(" ")}]`;
  const withNames = /\/Names\s*<</.test(catalog) ? catalog : catalog.replace("<<", "<< /Names << >>");
  return withNames.replace(/\/Names\s*<</, () => `${associated} /Names << ${tree}`);
}
