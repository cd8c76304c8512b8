// Finds the sizes of a PDF's pages, so that a letterhead can be drawn in its own proportions.
import { inflateSync } from "node:zlib";

/** In points. */
export interface PageSize {
  readonly width: number;
  readonly height: number;
}

const UNREADABLE = "the PDF is damaged: its pages cannot be found.";
const MAX_INFLATED_BYTES = 64 * 2 ** 20;

const numbersIn = (text: string) => (text.match(/-?[\d.]+/g) ?? []).map(Number);

/** The objects that are compressed together in an object stream, with their numbers. */
function unpackObjects(head: string, stream: Buffer): [number, string][] {
  const data = head.includes("/FlateDecode") ? inflateSync(stream, { maxOutputLength: MAX_INFLATED_BYTES }) : stream;
  const text = data.toString("latin1");
  const first = Number(/\/First\s+(\d+)/.exec(head)?.[1]);
  const directory = [...text.slice(0, first).matchAll(/(\d+)\s+(\d+)/g)];
  const bodies = text.slice(first);
  return directory.map(([, number, offset], index) => {
    const end = directory[index + 1]?.[2] ?? bodies.length;
    return [Number(number), bodies.slice(Number(offset), Number(end))];
  });
}

/** Each object without its stream, by number. An edited file appends new versions, so the last of a number counts. */
function readObjects(text: string): Map<number, string> {
  const objects = new Map<number, string>();
  const opening = /\b(\d{1,10})\s+\d{1,5}\s+obj/g;
  const closing = /endobj|(?<=>>\s*)stream\r?\n/g;
  for (let start = opening.exec(text); start; start = opening.exec(text)) {
    closing.lastIndex = opening.lastIndex;
    const end = closing.exec(text);
    if (!end) break;
    const head = text.slice(opening.lastIndex, end.index);
    objects.set(Number(start[1]), head);
    opening.lastIndex = end[0] === "endobj" ? closing.lastIndex : text.indexOf("endstream", closing.lastIndex);
    if (opening.lastIndex < 0) break;
    if (!/\/Type\s*\/ObjStm/.test(head)) continue;
    const stream = Buffer.from(text.slice(closing.lastIndex, opening.lastIndex), "latin1");
    for (const [number, body] of unpackObjects(head, stream)) objects.set(number, body);
  }
  return objects;
}

/** A dictionary's array or number, or the object that its key refers to. */
function lookUp(objects: ReadonlyMap<number, string>, dictionary: string, key: string): string | undefined {
  const entry = new RegExp(String.raw`/${key}\b\s*(?:(\d+)\s+\d+\s+R|(\[[^\]]*\]|-?\d+))`).exec(dictionary);
  return entry?.[1] ? objects.get(Number(entry[1])) : entry?.[2];
}

/** `lineage` is a page and its ancestors in the page tree, from which it inherits what it does not say itself. */
function measurePage(objects: ReadonlyMap<number, string>, lineage: readonly string[]): PageSize {
  const inherited = (key: string) => lineage.map((node) => lookUp(objects, node, key)).find(Boolean);
  const [left = 0, bottom = 0, right = 0, top = 0] = numbersIn(inherited("CropBox") ?? inherited("MediaBox") ?? "");
  const width = Math.abs(right - left);
  const height = Math.abs(top - bottom);
  if (!(width > 0 && height > 0)) throw new Error("A page has no size.");
  const isSideways = Number(inherited("Rotate") ?? 0) % 180 !== 0;
  return isSideways ? { width: height, height: width } : { width, height };
}

function measurePages(text: string): PageSize[] {
  const objects = readObjects(text);
  const catalog = lookUp(objects, text.slice(text.lastIndexOf("/Root")), "Root") ?? "";
  const seen = new Set<number>();
  const visit = (node: string, ancestors: readonly string[]): PageSize[] => {
    const lineage = [node, ...ancestors];
    const kids = lookUp(objects, node, "Kids");
    if (kids === undefined) return [measurePage(objects, lineage)];
    return [...kids.matchAll(/(\d+)\s+\d+\s+R/g)].flatMap(([, reference]) => {
      const number = Number(reference);
      if (seen.has(number)) throw new Error("The page tree has a loop.");
      seen.add(number);
      return visit(objects.get(number) ?? "", lineage);
    });
  };
  return visit(lookUp(objects, catalog, "Pages") ?? "", []);
}

export function isPdf(bytes: Uint8Array): boolean {
  return Buffer.from(bytes.subarray(0, 5)).toString("latin1") === "%PDF-";
}

/** Throws if the file is encrypted or damaged, or has no page. */
export function readPageSizes(bytes: Uint8Array): [PageSize, ...PageSize[]] {
  const text = Buffer.from(bytes).toString("latin1");
  if (/\/Encrypt\s*(<<|\d+\s+\d+\s+R)/.test(text))
    throw new Error("the PDF is encrypted. Save a copy without a password or restrictions.");
  let sizes: PageSize[];
  try {
    sizes = measurePages(text);
  } catch (cause) {
    throw new Error(UNREADABLE, { cause });
  }
  const [first, ...others] = sizes;
  if (!first) throw new Error(UNREADABLE);
  return [first, ...others];
}
