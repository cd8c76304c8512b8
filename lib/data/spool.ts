// Holds a run's rows, or any other long list of JSON values, in blocks that spill to a temporary file.
import type { Size } from "../cache/cache.ts";
import { ScratchFile } from "./scratch-file.ts";

export const BLOCK_ITEMS = 500;
const RECENT_BLOCKS = 4;

/** How a block of items is stored. */
interface Codec<Item> {
  encode(items: readonly Item[]): Buffer;
  decode(block: Buffer): Item[];
}

const AS_JSON = {
  encode: (items: readonly unknown[]) => Buffer.from(JSON.stringify(items)),
  decode: (block: Buffer) => JSON.parse(block.toString()),
};

/** A list that is written once and read many times, in flat memory. */
export class Spool<Item> implements Iterable<Item> {
  readonly #file = new ScratchFile();
  /** For each block, the index of the first item after it. */
  readonly #ends: number[] = [];
  readonly #codec: Codec<Item>;
  #pending: Item[] = [];
  #length = 0;
  /** The blocks that `at` last read, by their numbers. */
  readonly #recent = new Map<number, Item[]>();

  constructor(codec: Codec<Item> = AS_JSON) {
    this.#codec = codec;
  }

  get length(): number {
    return this.#length;
  }

  get size(): Size {
    return this.#file.size;
  }

  push(item: Item): void {
    this.#length++;
    this.#pending.push(item);
    if (this.#pending.length >= BLOCK_ITEMS) this.flush();
  }

  /** Ends a block early, which keeps blocks of large items small. */
  flush(): void {
    if (this.#pending.length === 0) return;
    const block = this.#codec.encode(this.#pending);
    this.#pending = [];
    this.#file.append(block);
    this.#ends.push(this.#length);
  }

  /** Undefined beyond its ends. It is quick for an index near the last one asked for. */
  at(index: number): Item | undefined {
    const flushed = this.#ends.at(-1) ?? 0;
    if (index < 0 || index >= flushed) return this.#pending[index - flushed];
    // No block has more than `BLOCK_ITEMS`, so the one that is wanted cannot come earlier than this.
    let block = Math.floor(index / BLOCK_ITEMS);
    while ((this.#ends[block] as number) <= index) block++;
    if (!this.#recent.has(block)) {
      if (this.#recent.size >= RECENT_BLOCKS) this.#recent.clear();
      this.#recent.set(block, this.#readBlock(block));
    }
    return this.#recent.get(block)?.[index - (this.#ends[block - 1] ?? 0)];
  }

  #readBlock(block: number): Item[] {
    return this.#codec.decode(this.#file.block(block));
  }

  /** The items from `start` up to, but without, `end`. */
  *range(start: number, end: number = this.#length): Generator<Item, undefined> {
    let first = 0;
    for (const [block, after] of this.#ends.entries()) {
      if (first >= end) return;
      if (after > start) {
        yield* this.#readBlock(block).slice(Math.max(0, start - first), end - first);
      }
      first = after;
    }
    yield* this.#pending.slice(Math.max(0, start - first), Math.max(0, end - first));
  }

  /** All items, a block at a time. */
  *blocks(): Generator<readonly Item[], undefined> {
    for (const block of this.#ends.keys()) yield this.#readBlock(block);
    yield this.#pending;
  }

  [Symbol.iterator](): Generator<Item, undefined> {
    return this.range(0);
  }

  close(): void {
    this.#file.close();
  }
}
