import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { GreenbarError } from "../errors.ts";

const MEMORY_LIMIT = 2 * 1024 * 1024;
const BLOCK_ITEMS = 500;

/**
 * A list that is written once and read many times, in memory while it is small and in a file after that.
 * The file is unlinked as soon as it is open, so nobody else can find it and no crash can leave it behind.
 * Reading is synchronous, which spares layout a promise for each row.
 */
export class Spool<Item> implements Iterable<Item> {
  readonly #blocks: (string | { position: number; length: number })[] = [];
  #pending: Item[] = [];
  #length = 0;
  #held = 0;
  #file: number | undefined;
  #fileSize = 0;
  #closed = false;

  get length(): number {
    return this.#length;
  }

  push(item: Item): void {
    this.#length++;
    if (this.#pending.push(item) >= BLOCK_ITEMS) this.flush();
  }

  /** Ends a block early, which keeps blocks of large items small. */
  flush(): void {
    if (this.#pending.length === 0) return;
    const block = JSON.stringify(this.#pending);
    this.#pending = [];
    this.#held += block.length;
    this.#blocks.push(this.#held <= MEMORY_LIMIT ? block : this.#write(Buffer.from(block)));
  }

  #write(bytes: Buffer): { position: number; length: number } {
    const position = this.#fileSize;
    try {
      if (this.#file === undefined) {
        const path = join(tmpdir(), `greenbar-${randomUUID()}`);
        this.#file = openSync(path, "wx+", 0o600);
        unlinkSync(path);
      }
      for (let done = 0; done < bytes.length; )
        done += writeSync(this.#file, bytes, done, bytes.length - done, position + done);
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      throw new GreenbarError(
        "render-failed",
        `The report's rows could not be written to the temporary folder (${code}).`,
        { cause },
      );
    }
    this.#fileSize += bytes.length;
    return { position, length: bytes.length };
  }

  #read({ position, length }: { position: number; length: number }): string {
    const bytes = Buffer.allocUnsafe(length);
    const complete = !this.#closed && readSync(this.#file as number, bytes, 0, length, position) === length;
    if (!complete) throw new GreenbarError("render-failed", "The report's rows are no longer available. Run it again.");
    return bytes.toString();
  }

  *[Symbol.iterator](): Generator<Item, undefined> {
    for (const block of this.#blocks)
      yield* JSON.parse(typeof block === "string" ? block : this.#read(block)) as Item[];
    yield* this.#pending;
  }

  close(): void {
    if (!this.#closed && this.#file !== undefined) closeSync(this.#file);
    this.#closed = true;
  }
}
