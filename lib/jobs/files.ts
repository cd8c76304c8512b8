// Stores a job's files and recorded rows in the portal database, in chunks, and reads them back.
import { randomUUID } from "node:crypto";
import { Readable } from "node:stream";
import { and, eq } from "drizzle-orm";
import type { Recording } from "../compute/run.ts";
import type { Output } from "../engine/engine.ts";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import type { StoreConnection } from "../store/store.ts";
import { files, pieces } from "./schema.ts";
import type { StoredFile, StoredRows } from "./stored.ts";

/** A stored chunk, and the chunks of one insert, are about this large. */
const CHUNK_BYTES = 512 * 1024;
const MAX_CHUNKS_PER_INSERT = 500;

/** Writes a file where every process can reach it. The file is used only once its job's spec or outcome names it. */
export class FileWriter {
  readonly id: string;
  readonly #store: StoreConnection;
  #buffered: (typeof pieces.$inferInsert)[] = [];
  #bufferedBytes = 0;

  private constructor(store: StoreConnection, id: string) {
    this.#store = store;
    this.id = id;
  }

  static async open(store: StoreConnection, jobId: string, id: string = randomUUID()): Promise<FileWriter> {
    await store.insert(files).values({ id, jobId });
    return new FileWriter(store, id);
  }

  async #add(chunk: Omit<typeof pieces.$inferInsert, "fileId">): Promise<void> {
    this.#bufferedBytes += chunk.bytes.length;
    this.#buffered.push({ ...chunk, fileId: this.id });
    if (this.#buffered.length >= MAX_CHUNKS_PER_INSERT || this.#bufferedBytes >= CHUNK_BYTES) await this.flush();
  }

  async write(part: number, content: AsyncIterable<Buffer>): Promise<void> {
    let position = 0;
    // Each chunk is held back until the next arrives, so that the last can be marked.
    let bytes: Buffer | undefined;
    for await (const next of content) {
      if (bytes) await this.#add({ part, position: position++, bytes, last: false });
      bytes = next;
    }
    await this.#add({ part, position, bytes: bytes ?? Buffer.alloc(0), last: true });
  }

  writeRecording(part: number, recording: Recording): Promise<void> {
    async function* content() {
      for await (const batch of recording.batches()) yield Buffer.from(JSON.stringify(batch));
    }
    return this.write(part, content());
  }

  async flush(): Promise<void> {
    const buffered = this.#buffered;
    this.#buffered = [];
    this.#bufferedBytes = 0;
    if (buffered.length > 0) await this.#store.insert(pieces).values(buffered);
  }
}

/** Returns the id of the file. */
export async function storeJson(store: StoreConnection, jobId: string, value: unknown): Promise<string> {
  const writer = await FileWriter.open(store, jobId);
  await writer.write(0, Readable.from([Buffer.from(JSON.stringify(value))]));
  await writer.flush();
  return writer.id;
}

export async function storeFile(
  store: StoreConnection,
  jobId: string,
  format: string,
  { body, fileName, contentType }: Output,
): Promise<StoredFile> {
  const writer = await FileWriter.open(store, jobId);
  let bytes = 0;
  async function* content() {
    let gathered: Uint8Array[] = [];
    let yieldedBytes = 0;
    for await (const chunk of body) {
      gathered.push(chunk);
      bytes += chunk.length;
      if (bytes - yieldedBytes < CHUNK_BYTES) continue;
      yield Buffer.concat(gathered);
      gathered = [];
      yieldedBytes = bytes;
    }
    yield Buffer.concat(gathered);
  }
  await writer.write(0, content());
  await writer.flush();
  return { id: writer.id, format, fileName, contentType, bytes };
}

/** Reads one chunk at a time, so that no connection is held while a slow reader takes it. */
export async function* readStoredFile(store: StoreConnection, id: string, part = 0): AsyncGenerator<Buffer, undefined> {
  for (let position = 0; ; position++) {
    const [chunk] = await store
      .select()
      .from(pieces)
      .where(and(eq(pieces.fileId, id), eq(pieces.part, part), eq(pieces.position, position)));
    if (!chunk) throw new GreenbarError("not-found", msg("job.file-expired", "The file is no longer kept."));
    yield chunk.bytes;
    if (chunk.last) return;
  }
}

/**
 * Opens recorded rows. The file has a part for each statement or, if `burstPart` is given, for each part of a burst.
 */
export function openRecordings(
  store: StoreConnection,
  { fileId, headings }: StoredRows,
  burstPart?: number,
): Recording[] {
  return headings.map((heading, index) => ({
    ...heading,
    async *batches() {
      for await (const bytes of readStoredFile(store, fileId, burstPart ?? index))
        if (bytes.length > 0) yield JSON.parse(bytes.toString());
    },
  }));
}
