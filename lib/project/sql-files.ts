// Reads a project's SQL files, which come from more kinds of editor than its code does.
import { createSqlFile, type SqlFile } from "../define/api/sql-file.ts";
import { tokenize } from "../define/query/tokens.ts";
import { decodeUnicode, NOT_UNICODE, normalizeLineEnds, readBytes } from "./files.ts";

/**
 * What another code page looks like when it is read as Western: a run of accented letters, where a word of another
 * script was, or a sign such as ³ beside a letter, where a Central European one was.
 */
const MISREAD = /[^\0-\x7f]{3}|[\0\x80-\x9f]|\p{L}[£¥³¹¼¾¿¯]\p{L}/u;

/** Windows-1252 is what "ANSI" means in Western Europe and the Americas. Comments can do no harm, so only code is judged. */
function decodeWestern(bytes: Buffer): string {
  // Without `stream`, some versions of Node read this encoding as Latin-1, which lacks the euro sign.
  const text = new TextDecoder("windows-1252").decode(bytes, { stream: true });
  const tokens = tokenize(normalizeLineEnds(text), "postgres");
  if (tokens.some((token) => MISREAD.test(token.text))) throw new Error(NOT_UNICODE);
  return text;
}

/** `name` is its path from the project's folder. */
export function readSqlFile(path: string, name: string): SqlFile {
  const bytes = readBytes(path) ?? Buffer.alloc(0);
  return createSqlFile(name, normalizeLineEnds(decodeUnicode(bytes) ?? decodeWestern(bytes)));
}
