// Cuts a font down to some of its characters.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

type Call = (...pointers: number[]) => number;
type Subsetter = { memory: WebAssembly.Memory } & Record<"malloc" | "free" | `hb_${string}`, Call>;

const HB_MEMORY_MODE_WRITABLE = 2;
const HB_SUBSET_SETS_LAYOUT_FEATURE_TAG = 6;

/** HarfBuzz's subsetter ships as bare WebAssembly. Each use gets an instance of its own, which frees everything. */
export async function subsetFont(font: Uint8Array, characters: Iterable<string>): Promise<Buffer> {
  const path = join(dirname(createRequire(import.meta.url).resolve("harfbuzzjs")), "harfbuzz-subset.wasm");
  const exports = (await WebAssembly.instantiate(await readFile(path))).instance.exports as Subsetter;
  const call = (name: string, ...pointers: number[]) => (exports[`hb_${name}`] as Call)(...pointers);
  const data = exports.malloc(font.length);
  new Uint8Array(exports.memory.buffer).set(font, data);
  const face = call("face_create", call("blob_create", data, font.length, HB_MEMORY_MODE_WRITABLE, 0, 0), 0);
  const input = call("subset_input_create_or_fail");
  for (const character of characters)
    call("set_add", call("subset_input_unicode_set", input), character.codePointAt(0) ?? 0);
  // Tabular digits are not among the features that HarfBuzz keeps by default.
  call(
    "set_add",
    call("subset_input_set", input, HB_SUBSET_SETS_LAYOUT_FEATURE_TAG),
    Buffer.from("tnum").readUInt32BE(),
  );
  const blob = call("face_reference_blob", call("subset_or_fail", face, input));
  const start = call("blob_get_data", blob, 0);
  return Buffer.from(exports.memory.buffer.slice(start, start + call("blob_get_length", blob)));
}
