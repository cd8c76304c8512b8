// Reads a project's text files and folders, with the same result on every system.
import { existsSync, readdirSync, readFileSync } from "node:fs";

/** UTF-16 shows in its byte-order mark, or else in the zero byte of its first character. */
function detectEncoding([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}

/** Undefined if there is no such file. */
export function readBytes(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return undefined;
    throw new Error(`it cannot be read (${code}).`, { cause: error });
  }
}

export const NOT_UNICODE = "it is not in UTF-8, and its code page cannot be told. Save it as UTF-8.";

export function normalizeLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

/** Reads UTF-8, with a byte-order mark or without, or UTF-16. Undefined for anything else. */
export function decodeUnicode(bytes: Buffer): string | undefined {
  try {
    const text = new TextDecoder(detectEncoding(bytes), { fatal: true }).decode(bytes);
    return text.includes("\0") ? undefined : text;
  } catch {
    return undefined;
  }
}

/** Reads a file as editors save it. Undefined if there is none. */
export function readTextFile(path: string): string | undefined {
  const bytes = readBytes(path);
  if (!bytes) return undefined;
  const text = decodeUnicode(bytes);
  if (text === undefined) throw new Error(NOT_UNICODE);
  return normalizeLineEnds(text);
}

/** The names in a folder, in an order that is the same on every machine; none if there is no such folder. */
export function listFolder(path: string): string[] {
  return existsSync(path)
    ? readdirSync(path)
        .filter((name) => !name.startsWith("."))
        .sort()
    : [];
}
