// The backup file: a gzip stream of a signature and then sections. The first section is the manifest, as JSON; the
// others are rows, as COPY prints them. A section is a run of frames, each after its length, and ends with an empty one.
import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { open, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";

export type Section = AsyncIterable<Buffer> | Iterable<Buffer>;

const SIGNATURE = Buffer.from("Greenbar backup\n");
const GZIP_SIGNATURE = Buffer.from([0x1f, 0x8b]);
const FRAME_BYTES = 256 * 1024;

const FILE_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: "it or its folder does not exist",
  EACCES: "permission is denied",
  EPERM: "permission is denied, or another program has it open",
  EBUSY: "another program has it open",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
};

function fileError(path: string, verb: "read" | "written", cause: unknown): GreenbarError {
  const { code = "" } = cause as NodeJS.ErrnoException;
  return new GreenbarError(
    "invalid-option",
    msg("backup.file-error", "{path} cannot be {verb}: {reason}.", { path, verb, reason: FILE_ERRORS[code] ?? code }),
    { cause },
  );
}

function frame(content: Buffer): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(content.length);
  return Buffer.concat([length, content]);
}

async function* encode(sections: AsyncIterable<Section>): AsyncGenerator<Buffer> {
  yield SIGNATURE;
  for await (const section of sections) {
    let pending: Buffer[] = [];
    let pendingBytes = 0;
    for await (const chunk of section) {
      pending.push(chunk);
      pendingBytes += chunk.length;
      if (pendingBytes < FRAME_BYTES) continue;
      const content = Buffer.concat(pending);
      for (let start = 0; start < content.length; start += FRAME_BYTES)
        yield frame(content.subarray(start, start + FRAME_BYTES));
      pending = [];
      pendingBytes = 0;
    }
    if (pendingBytes > 0) yield frame(Buffer.concat(pending));
    yield frame(Buffer.alloc(0));
  }
}

/** Only its owner can read the file. It appears once it is whole and on the disk, and one that was there stays until then. */
export async function writeBackupFile(
  path: string,
  sections: AsyncIterable<Section>,
  signal: AbortSignal,
): Promise<void> {
  const unwritable = (cause: unknown): never => {
    throw fileError(path, "written", cause);
  };
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile())
    throw new GreenbarError(
      "invalid-option",
      msg("backup.not-a-file", "{path} cannot be written: it is a folder or a device. Name a file.", { path }),
    );
  const draft = join(dirname(path), `.${basename(path).slice(0, 100)}.${randomUUID()}`);
  const file = await open(draft, "wx", 0o600).catch(unwritable);
  const write = async (chunks: AsyncIterable<Buffer>) => {
    for await (const chunk of chunks) await file.writeFile(chunk).catch(unwritable);
  };
  try {
    await pipeline(encode(sections), createGzip({ level: 3, chunkSize: FRAME_BYTES }), write, { signal });
    await file.sync().catch(unwritable);
    await file.close();
    await rename(draft, path).catch(unwritable);
  } finally {
    await file.close();
    await rm(draft, { force: true });
  }
}

async function refuseOtherFileTypes(path: string): Promise<void> {
  const start = await buffer(createReadStream(path, { end: 4 })).catch((cause) => {
    throw fileError(path, "read", cause);
  });
  if (start.subarray(0, 2).equals(GZIP_SIGNATURE)) return;
  const hint =
    String(start) === "PGDMP"
      ? msg("backup.from-pg-dump", "It was made by pg_dump, and is for pg_restore.")
      : undefined;
  throw new GreenbarError(
    "invalid-option",
    msg("backup.not-a-backup", "{path} is not a Greenbar backup.", { path }, hint),
  );
}

/** Reads the sections of a backup file in order. */
export class BackupReader {
  readonly #path: string;
  readonly #stream = createGunzip({ chunkSize: FRAME_BYTES });
  readonly #chunks: AsyncIterator<Buffer> = this.#stream[Symbol.asyncIterator]();
  #buffered: Buffer = Buffer.alloc(0);

  private constructor(path: string) {
    this.#path = path;
    // A failure reaches the reader through the stream, which the pipeline destroys with it.
    pipeline(createReadStream(path), this.#stream).catch(() => undefined);
  }

  /** Closes the file when `use` is done. */
  static async read<T>(path: string, use: (reader: BackupReader) => Promise<T>): Promise<T> {
    await refuseOtherFileTypes(path);
    const reader = new BackupReader(path);
    try {
      if (!(await reader.#take(SIGNATURE.length)).equals(SIGNATURE))
        throw new GreenbarError(
          "invalid-option",
          msg("backup.unreadable", "{path} is not a Greenbar backup, or is damaged.", { path }),
        );
      return await use(reader);
    } finally {
      reader.#stream.destroy();
    }
  }

  damaged(cause?: unknown): GreenbarError {
    return new GreenbarError(
      "invalid-option",
      msg("backup.damaged", "{path} is damaged or incomplete. Nothing was changed.", { path: this.#path }),
      { cause },
    );
  }

  /** Returns whether there was more to read. */
  async #fill(): Promise<boolean> {
    const next = await this.#chunks.next().catch((cause) => {
      throw this.damaged(cause);
    });
    if (!next.done) this.#buffered = Buffer.concat([this.#buffered, next.value]);
    return !next.done;
  }

  async #take(bytes: number): Promise<Buffer> {
    while (this.#buffered.length < bytes) {
      const hasMore = await this.#fill();
      if (!hasMore) throw this.damaged();
    }
    const taken = this.#buffered.subarray(0, bytes);
    this.#buffered = this.#buffered.subarray(bytes);
    return taken;
  }

  async *section(): AsyncGenerator<Buffer> {
    while (true) {
      const length = (await this.#take(4)).readUInt32BE();
      if (length === 0) return;
      if (length > FRAME_BYTES) throw this.damaged();
      yield await this.#take(length);
    }
  }

  /** Reads to the end, where gzip compares its checksum of all that came before. */
  async finish(): Promise<void> {
    if (this.#buffered.length > 0 || (await this.#fill())) throw this.damaged();
  }
}
