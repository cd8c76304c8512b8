// Writes numbered objects as a PDF file, with compressed object streams and a cross-reference stream.
import { createHash } from "node:crypto";
import { deflateSync } from "node:zlib";

const OBJECTS_PER_STREAM = 400;

/** Writes a PDF front to back. It remembers nothing of an object but where it went. */
export class PdfWriter {
  /** For each object: its offset in the file, or the number of the object stream that holds it. */
  #locations = new Float64Array(1024);
  /** For each object: its index in that stream plus one, or 0 if it is in none. */
  #indexes = new Uint16Array(1024);
  /** The object 0 is never used. */
  #count = 1;
  readonly #hash = createHash("sha256");
  #pending: [number, string][] = [];
  #output: Buffer[] = [];
  #offset = 0;

  constructor() {
    this.#write("%PDF-1.7\n%\x80\x80\x80\x80\n");
  }

  #write(piece: string | Buffer): void {
    const bytes = typeof piece === "string" ? Buffer.from(piece, "latin1") : piece;
    this.#output.push(bytes);
    this.#hash.update(bytes);
    this.#offset += bytes.length;
  }

  /** Sets numbers aside, and returns the first. Each must be written before the end. */
  reserve(count = 1): number {
    this.#count += count;
    if (this.#count > this.#locations.length) {
      const length = Math.ceil(this.#count * 1.5);
      const locations = new Float64Array(length);
      const indexes = new Uint16Array(length);
      locations.set(this.#locations);
      indexes.set(this.#indexes);
      this.#locations = locations;
      this.#indexes = indexes;
    }
    return this.#count - count;
  }

  /** Objects without a stream are compressed together, which makes tags cost a fraction of what they otherwise do. */
  writeObject(number: number, head: string, stream?: Buffer): void {
    if (!stream) {
      this.#pending.push([number, head]);
      if (this.#pending.length >= OBJECTS_PER_STREAM) this.#flushObjectStream();
      return;
    }
    this.#locations[number] = this.#offset;
    this.#write(`${number} 0 obj\n${head}\nstream\n`);
    this.#write(stream);
    this.#write("\nendstream\nendobj\n");
  }

  #flushObjectStream(): void {
    if (this.#pending.length === 0) return;
    const container = this.reserve();
    let directory = "";
    let bodies = "";
    for (const [index, [number, head]] of this.#pending.entries()) {
      directory += `${number} ${bodies.length} `;
      bodies += `${head}\n`;
      this.#locations[number] = container;
      this.#indexes[number] = index + 1;
    }
    const data = deflateSync(Buffer.from(directory + bodies, "latin1"), { level: 3 });
    this.writeObject(
      container,
      `<< /Type /ObjStm /N ${this.#pending.length} /First ${directory.length} /Filter /FlateDecode /Length ${data.length} >>`,
      data,
    );
    this.#pending = [];
  }

  /** The bytes written since it was last asked. */
  take(): Buffer {
    const bytes = Buffer.concat(this.#output);
    this.#output = [];
    return bytes;
  }

  end(root: number, info: number): void {
    this.#flushObjectStream();
    const number = this.reserve();
    const start = this.#offset;
    this.#locations[number] = start;
    // Some readers, Typst among them, take no location of more than four bytes, so only a file past 4 GB gets five.
    const locationBytes = start < 2 ** 32 ? 4 : 5;
    // Each object has one byte for its type, then its location, then two bytes for its index.
    const indexAt = 1 + locationBytes;
    const entryBytes = indexAt + 2;
    const table = Buffer.alloc(entryBytes * this.#count);
    table.writeUInt16BE(0xffff, indexAt);
    for (let object = 1; object < this.#count; object++) {
      const index = (this.#indexes[object] as number) - 1;
      table.writeUInt8(index < 0 ? 1 : 2, entryBytes * object);
      table.writeUIntBE(this.#locations[object] as number, entryBytes * object + 1, locationBytes);
      table.writeUInt16BE(Math.max(0, index), entryBytes * object + indexAt);
    }
    const data = deflateSync(table);
    const id = `<${this.#hash.copy().digest("hex").slice(0, 32)}>`;
    const trailer = `/Size ${this.#count} /Root ${root} 0 R /Info ${info} 0 R /ID [${id} ${id}]`;
    this.writeObject(
      number,
      `<< /Type /XRef /W [1 ${locationBytes} 2] ${trailer} /Filter /FlateDecode /Length ${data.length} >>`,
      data,
    );
    this.#write(`startxref\n${start}\n%%EOF\n`);
  }
}
