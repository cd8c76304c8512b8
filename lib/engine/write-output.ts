// Writes a rendered report to a stream or to a file, a chunk at a time.
import { randomUUID } from "node:crypto";
import { open, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import type { Metadata } from "../render/metadata.ts";
import type { Output } from "./engine.ts";

/** Writes an output to a stream, and leaves the stream open. */
export async function writeToStream({ body }: Output, stream: Writable): Promise<Metadata> {
  let outcome: { metadata: Metadata } | { error: unknown } | undefined;
  // A failed render is thrown afterwards, since pipeline() would destroy the caller's stream with it.
  async function* chunks() {
    try {
      outcome = { metadata: yield* body };
    } catch (error) {
      outcome = { error };
    }
  }
  await pipeline(chunks, stream, { end: false });
  if (outcome && "metadata" in outcome) return outcome.metadata;
  throw outcome?.error;
}

const WRITE_FAILURES: Readonly<Record<string, string>> = {
  ENOENT: "its folder does not exist",
  EACCES: "permission is denied",
  // Windows gives these two for a file that is open in a viewer.
  EPERM: "permission is denied, or another program has it open",
  EBUSY: "another program has it open",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
};

/** Whether something other than a regular file is at the path, such as a device or a pipe. */
function isSpecialFile(path: string): Promise<boolean> {
  return stat(path).then(
    (stats) => !stats.isFile(),
    () => false,
  );
}

/** Writes an output to a file, which appears only once it is whole. A file that was there stays until then. */
export async function writeToFile({ body }: Output, path: string): Promise<Metadata> {
  const throwWriteError = (cause: NodeJS.ErrnoException): never => {
    const reason = WRITE_FAILURES[cause.code ?? ""] ?? String(cause.code);
    const message = msg("file.cannot-write", "{path} cannot be written: {reason}.", { path, reason });
    throw new GreenbarError("invalid-option", message, { cause });
  };
  // A device or a pipe must be written to, not replaced.
  const inPlace = await isSpecialFile(path);
  const writePath = inPlace ? path : join(dirname(path), `.${basename(path).slice(0, 100)}.${randomUUID()}`);
  const file = await open(writePath, "w").catch(throwWriteError);
  let writing: Promise<void> | undefined;
  try {
    let next = await body.next();
    while (!next.done) {
      await writing;
      // The next chunk is made while this one is written. A failure is thrown where the write is awaited.
      writing = file.writeFile(next.value).catch(throwWriteError);
      writing.catch(() => undefined);
      next = await body.next();
    }
    await writing;
    await file.close();
    if (!inPlace) await rename(writePath, path).catch(throwWriteError);
    return next.value;
  } catch (error) {
    await body.return(undefined as never);
    await Promise.allSettled([writing]);
    await file.close();
    if (!inPlace) await rm(writePath, { force: true });
    throw error;
  }
}
