// Just enough of PDF's syntax to read Typst's files and renumber their objects.
/** An indirect object. `head` is all of it but a stream's data, one character for each byte. */
export interface PdfObject {
  readonly head: string;
  readonly stream: Buffer | undefined;
}

export interface PdfFile {
  /** By their numbers. */
  readonly objects: ReadonlyMap<number, PdfObject>;
  readonly trailer: string;
}

const STREAM_START = ">>\nstream\n";
const STREAM_END = "\nendstream";

/** Reads a PDF as Typst writes it: one cross-reference table, and no object streams. It reads no other kind. */
export function readPdf(bytes: Uint8Array): PdfFile {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const tableAt = Number(/startxref\s+(\d+)/.exec(file.toString("latin1", file.length - 40))?.[1]);
  const [table = "", trailer] = file.toString("latin1", tableAt).split("trailer");
  if (!table.startsWith("xref") || !trailer) throw new Error("Typst's PDF has no cross-reference table.");
  const offsets = Array.from(table.matchAll(/(\d{10}) \d{5} n/g), (entry) => Number(entry[1])).sort((a, b) => a - b);
  const objects = offsets.map((offset, index): [number, PdfObject] => {
    const whole = file.subarray(offset, offsets[index + 1] ?? tableAt);
    const body = whole.subarray(whole.indexOf("\n") + 1, whole.lastIndexOf("\nendobj"));
    const number = Number.parseInt(whole.toString("latin1", 0, 12), 10);
    if (body.toString("latin1", Math.max(0, body.length - STREAM_END.length)) !== STREAM_END)
      return [number, { head: body.toString("latin1"), stream: undefined }];
    const start = body.indexOf(STREAM_START);
    const stream = body.subarray(start + STREAM_START.length, -STREAM_END.length);
    return [number, { head: body.toString("latin1", 0, start + 2), stream }];
  });
  return { objects: new Map(objects), trailer };
}

export function reference(number: number): string {
  return `${number} 0 R`;
}

/** Changes the number in every reference. Text in strings, which may look like one, is left alone. */
export function mapReferences(head: string, renumber: (number: number) => number): string {
  // Strings stand in parentheses, which may nest.
  let depth = 0;
  return head.replace(/\\.|[()]|(?<![\d.])(\d+) 0 R/gs, (token, number) => {
    if (token === "(") depth++;
    if (token === ")") depth--;
    return number && depth === 0 ? reference(renumber(Number(number))) : token;
  });
}

/** The dictionary that is the value of a key, with those inside it. It must hold no strings. */
export function findDictionary(head: string, key: string): string {
  const start = head.indexOf(`/${key} <<`) + key.length + 2;
  let depth = 0;
  for (const { 0: bracket, index } of head.slice(start).matchAll(/<<|>>/g)) {
    depth += bracket === "<<" ? 1 : -1;
    if (depth === 0) return head.slice(start, start + index + 2);
  }
  throw new Error(`Typst's page has no ${key}.`);
}

/** The number of the object that a dictionary's key refers to. */
export function findReference(head: string, key: string): number {
  return Number(new RegExp(String.raw`/${key} (\d+) 0 R`).exec(head)?.[1]);
}

/** Any text as a PDF string: UTF-16 in hexadecimal, which needs no escapes. */
export function pdfString(text: string): string {
  return `<FEFF${Buffer.from(text, "utf16le").swap16().toString("hex")}>`;
}
