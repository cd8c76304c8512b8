// What the typesetter is given to compile an author's template, and what it answers.
import { deserialize } from "node:v8";
import type { FoundProblem } from "../../../errors/greenbar-error.ts";

export const NO_PACKAGES = "packages are not downloaded. Copy the package beside the template, and import its file.";

export interface PdfOptions {
  readonly pdfTags: boolean;
  readonly pdfStandard?: string;
  readonly creationTimestamp: number;
}

export interface TemplateTask {
  /** The file to compile, which is one of `given`. */
  readonly main: string;
  /** The folder whose files Typst may read, if any. */
  readonly folder: string | undefined;
  /** Files that are handed over. They take the place of the folder's. */
  readonly given: readonly (readonly [name: string, content: string | Uint8Array])[];
  readonly fontFolders: readonly string[];
  readonly output: "svg" | PdfOptions;
}

export interface TypstDiagnostic {
  readonly message: string;
  /** From the template's folder. */
  readonly file: string | undefined;
  readonly line: number | undefined;
}

export interface TemplateResult {
  /** Undefined if it did not compile. */
  readonly bytes: Uint8Array | undefined;
  readonly pageCount: number;
  readonly errors: readonly TypstDiagnostic[];
  readonly warnings: readonly TypstDiagnostic[];
}

/** The typesetter answers every task with bytes. */
export function readResult(reply: Uint8Array): TemplateResult {
  return deserialize(reply);
}

/** A fault that Typst gives no line for is put down to the template as a whole. */
export function toProblem(
  { message, file, line }: TypstDiagnostic,
  { folderName, fileName }: { folderName: string; fileName: string },
): FoundProblem & { message: string; location: string } {
  const place = `${folderName}/${file ?? fileName}`;
  return { place, message, location: file && line ? `${place}:${line}` : place };
}
