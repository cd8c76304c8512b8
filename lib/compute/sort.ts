// An external merge sort: rows are sorted a chunk at a time, spooled, and then merged.

import { type Steps, sortSteps } from "../concurrency/steps.ts";
import type { RawRow } from "../data/fields.ts";
import { createRowSpool } from "../data/row-spool.ts";
import type { Order } from "../value/compare.ts";

export interface SortKey {
  readonly column: number;
  readonly order: Order;
  readonly descending: boolean;
}

interface KeyedRow {
  readonly row: RawRow;
  readonly keys: readonly unknown[];
}

/** For columns that hold whole numbers. */
export const BY_INDEX: Order<number> = { key: Number, compare: (a, b) => a - b };

/** So much is sorted in memory at a time. */
const CHUNK = { rows: 20_000, keys: 200_000, characters: 8_000_000 };

/** The sort is stable. Null is last in either direction. */
export class Sorter {
  readonly #sortKeys: readonly SortKey[];
  readonly #chunks = createRowSpool();
  readonly #ends: number[] = [];
  #pending: KeyedRow[] = [];
  #characters = 0;

  constructor(sortKeys: readonly SortKey[]) {
    this.#sortKeys = sortKeys;
  }

  #withKeys(row: RawRow): KeyedRow {
    const keys = this.#sortKeys.map(({ column, order }) =>
      typeof row[column] === "string" ? order.key(row[column]) : null,
    );
    return { row, keys };
  }

  #compare({ keys: a }: KeyedRow, { keys: b }: KeyedRow): number {
    for (let index = 0; index < a.length; index++) {
      const { order, descending } = this.#sortKeys[index] as SortKey;
      if (a[index] === null || b[index] === null) {
        if (a[index] !== b[index]) return a[index] === null ? 1 : -1;
        continue;
      }
      const difference = order.compare(a[index], b[index]) * (descending ? -1 : 1);
      if (difference) return difference;
    }
    return 0;
  }

  /** Returns whether `endChunk` is due. */
  push(row: RawRow): boolean {
    for (const text of row) this.#characters += text?.length ?? 0;
    const rows = this.#pending.push(this.#withKeys(row));
    return rows >= CHUNK.rows || rows * this.#sortKeys.length >= CHUNK.keys || this.#characters >= CHUNK.characters;
  }

  /** As `push`, and ends the chunk if that is due. */
  *add(row: RawRow): Steps<void> {
    if (this.push(row)) yield* this.endChunk();
    yield;
  }

  *endChunk(): Steps<void> {
    for (const { row } of yield* sortSteps(this.#pending, (a, b) => this.#compare(a, b))) {
      this.#chunks.push(row);
      yield;
    }
    this.#chunks.flush();
    this.#ends.push(this.#chunks.length);
    this.#pending = [];
    this.#characters = 0;
  }

  /** All rows, in order. Undefined is no row, but a chance to let other requests be served. */
  *sorted(): Generator<RawRow | undefined, void, undefined> {
    yield* this.endChunk();
    const chunks = this.#ends.map((end, index) => this.#chunks.range(this.#ends[index - 1] ?? 0, end));
    /** The next row of each chunk, the least last. */
    const heads: { keyed: KeyedRow; chunk: number }[] = [];
    const advance = (chunk: number) => {
      const row = chunks[chunk]?.next().value;
      if (!row) return;
      const keyed = this.#withKeys(row);
      let low = 0;
      let high = heads.length;
      while (low < high) {
        const middle = (low + high) >> 1;
        const other = heads[middle] as (typeof heads)[number];
        const difference = this.#compare(other.keyed, keyed) || other.chunk - chunk;
        if (difference > 0) low = middle + 1;
        else high = middle;
      }
      heads.splice(low, 0, { keyed, chunk });
    };
    for (const chunk of chunks.keys()) {
      advance(chunk);
      yield;
    }
    for (let head = heads.pop(); head; head = heads.pop()) {
      yield head.keyed.row;
      advance(head.chunk);
    }
  }

  /** Passes all rows to `take`, in order. */
  *drain(take: (row: RawRow) => void): Steps<void> {
    for (const row of this.sorted()) {
      if (row) take(row);
      yield;
    }
  }

  close(): void {
    this.#chunks.close();
  }
}
