// The ZIP file of a workbook, which keeps the list of its parts' types.

import { PassThrough } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setImmediate } from "node:timers/promises";
import type { ZipFile } from "yazl";
import { XML_DECLARATION } from "../office-xml.ts";
import { type Relationship, relationshipsXml } from "./xml.ts";

export const OFFICE_TYPE = "application/vnd.openxmlformats-officedocument";
export const SPREADSHEET_TYPE: string = `${OFFICE_TYPE}.spreadsheetml`;
export const PACKAGE = "http://schemas.openxmlformats.org/package/2006";

type Content = Iterable<string | Uint8Array> | AsyncIterable<string>;

/** zlib works on another thread, but takes its next chunk only in a turn of the event loop. This gives it one for each. */
async function* withTurns(content: Content): AsyncGenerator<string | Uint8Array> {
  for await (const chunk of content) {
    yield chunk;
    await setImmediate();
  }
}

export class Package {
  readonly #zip: ZipFile;
  readonly #entry: { mtime: Date; compressionLevel: number; forceDosTimestamp: boolean };
  readonly #overrides: string[] = [];

  constructor(zip: ZipFile, now: Date) {
    this.#zip = zip;
    this.#entry = { mtime: now, compressionLevel: 3, forceDosTimestamp: true };
  }

  /** Resolves when the file has taken the part, so that a slow reader holds up the writer. */
  async add(path: string, type: string, content: Content, signal: AbortSignal): Promise<void> {
    this.#overrides.push(`<Override PartName="/${path}" ContentType="${type}"/>`);
    const through = new PassThrough();
    this.#zip.addReadStream(through, path, this.#entry);
    await pipeline(withTurns(content), through, { signal });
  }

  /** Lists what the part at `path` refers to. The empty path is the package itself. */
  relate(path: string, relationships: readonly Relationship[]): void {
    if (relationships.length > 0)
      this.#addText(path.replace(/[^/]*$/, "_rels/$&.rels"), relationshipsXml(relationships));
  }

  #addText(path: string, text: string): void {
    this.#zip.addBuffer(Buffer.from(text), path, this.#entry);
  }

  end(): void {
    const defaults =
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>';
    const types = `<Types xmlns="${PACKAGE}/content-types">${defaults}${this.#overrides.join("")}</Types>`;
    this.#addText("[Content_Types].xml", XML_DECLARATION + types);
    this.#zip.end();
  }
}
