import { existsSync, readdirSync, readFileSync } from "node:fs";

/** Reads a file as editors save it: UTF-8, with a byte-order mark or without, or UTF-16. Undefined if there is none. */
export function readTextFile(path: string): string | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return undefined;
    throw new Error(`it cannot be read (${code}).`, { cause: error });
  }
  const [first, second] = bytes;
  const encoding =
    (first === 0xff && second === 0xfe) || second === 0
      ? "utf-16le"
      : (first === 0xfe && second === 0xff) || first === 0
        ? "utf-16be"
        : "utf-8";
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    if (text.includes("\0")) throw new Error();
    return text.replace(/\r\n?/g, "\n");
  } catch (cause) {
    throw new Error("it is not in UTF-8, and its code page cannot be told. Save it as UTF-8.", { cause });
  }
}

/** The names in a folder, in an order that is the same on every machine; none if there is no such folder. */
export function listFolder(path: string): string[] {
  return existsSync(path)
    ? readdirSync(path)
        .filter((name) => !name.startsWith("."))
        .sort()
    : [];
}
