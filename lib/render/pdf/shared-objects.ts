// Stores once what many pages or chunks have in common: images, letterheads, colour profiles and vector drawings.
import { createHash } from "node:crypto";
import { deflateSync } from "node:zlib";
import { mapReferences, type PdfObject } from "./syntax.ts";
import type { PdfWriter } from "./writer.ts";

/** A shorter drawing takes less room than the object that would share it. In bytes. */
const MIN_SHARED_DRAWING = 1000;
/** Past this many objects, those that come later are written without being remembered, so that memory stays flat. */
const MAX_REMEMBERED = 50_000;

/** An entry of a page's resources, such as `/c0 12 0 R`. */
const RESOURCE = /\/([^\s/]+)\s+\d+ 0 R/g;

export class SharedObjects {
  readonly #writer: PdfWriter;
  /** The number of each object, by the digest of its content. */
  readonly #numbers = new Map<string, number>();

  constructor(writer: PdfWriter) {
    this.#writer = writer;
  }

  /** The number of an object with this content, which `write` is called for if there is none yet. */
  #intern(head: string, data: string | Buffer, write: () => number): number {
    const digest = createHash("sha256").update(head).update(data).digest("base64");
    const number = this.#numbers.get(digest) ?? write();
    if (this.#numbers.size < MAX_REMEMBERED) this.#numbers.set(digest, number);
    return number;
  }

  /** A function that copies one of a chunk's objects with all that it refers to, and gives its number in the file. */
  createCopier(objects: ReadonlyMap<number, PdfObject>): (number: number) => number {
    const copied = new Map<number, number>();
    const copying = new Set<number>();
    const copy = (own: number): number => {
      // An object that refers back to itself needs its number before its content is known, and so is not shared.
      if (copying.has(own) && !copied.has(own)) copied.set(own, this.#writer.reserve());
      if (copied.has(own)) return copied.get(own) as number;
      copying.add(own);
      const { head, stream } = objects.get(own) ?? { head: "null", stream: undefined };
      const renumbered = mapReferences(head, copy);
      const write = () => {
        const number = copied.get(own) ?? this.#writer.reserve();
        this.#writer.writeObject(number, renumbered, stream);
        return number;
      };
      const number = copied.has(own) ? write() : this.#intern(renumbered, stream ?? "", write);
      copied.set(own, number);
      return number;
    };
    return copy;
  }

  /**
   * Typst writes out a vector image on every page that has it. This makes a form object of such a drawing, and returns
   * its number; undefined if it is too short. `resources` is the page's dictionary, and `box` its media box.
   */
  addDrawing(operations: string, resources: string, box: string): number | undefined {
    if (operations.length < MIN_SHARED_DRAWING) return undefined;
    const used = resources.replace(RESOURCE, (entry, name) => (operations.includes(`/${name} `) ? entry : ""));
    const compact = used.replace(/\/\w+\s*<<\s*>>/g, "").replace(/\s+/g, " ");
    const entries = `/Type /XObject /Subtype /Form /BBox ${box} /Resources ${compact}`;
    return this.#intern(entries, operations, () => {
      const number = this.#writer.reserve();
      const data = deflateSync(Buffer.from(operations, "latin1"));
      this.#writer.writeObject(number, `<< ${entries} /Filter /FlateDecode /Length ${data.length} >>`, data);
      return number;
    });
  }
}
