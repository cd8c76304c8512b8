// The process's one cache, for runs, files, charts and option lists. It is bounded in memory and on disk, and evicts
// what was used longest ago. Callers who ask for the same key at the same time share one load.
import { untilAborted } from "../concurrency/abort.ts";
import type { ProgressMonitor } from "../concurrency/progress.ts";

/** In bytes. */
export interface Size {
  readonly memory: number;
  readonly disk: number;
}

/** A hold on a value, which is not closed until every hold is released. */
export interface Lease<T> {
  readonly value: T;
  /** Whether it was loaded, or being loaded, for someone else. */
  readonly shared: boolean;
  /** Keeps the value under a key, for a time from now. */
  keep(key: string, seconds: number): void;
  release(): void;
}

export interface CacheLoader<T> {
  /** Its signal aborts when nobody is waiting any more. */
  load(monitor: Required<ProgressMonitor>): Promise<T>;
  size(value: T): Size;
  close?(value: T): void;
  /** How long to keep it. With 0 it is shared only while it is loading. */
  readonly seconds: number;
  /** Whether one that was started this many seconds ago will do; its value is undefined while it is loading. Default: any. */
  accepts?(age: number, value: T | undefined): boolean;
  /** Who asks. While this owner's load is `waiting` in a queue, other owners start their own rather than wait too. */
  readonly owner?: Owner;
}

interface Owner {
  readonly name: string | undefined;
  readonly waiting: boolean;
}

interface Entry<T = unknown> {
  readonly startedAt: number;
  readonly owner: Owner | undefined;
  /** Only this is kept of the loader, whose other functions hold on to the request that it came with. */
  close?(value: T): void;
  readonly controller: AbortController;
  readonly monitors: Set<ProgressMonitor>;
  /** Its keys, each with the time at which it expires. */
  readonly keys: Map<string, number>;
  /** Dropped when it is done, since a promise keeps the whole async context of its request alive. */
  loading?: Promise<T>;
  loaded?: { readonly value: T; readonly size: Size };
  leases: number;
}

/** Each entry may hold a few files open. */
const MAX_ENTRIES = 1000;
const SWEEP_MILLISECONDS = 10_000;

function canShare<T>(entry: Entry<T>, loader: CacheLoader<T>): boolean {
  const queuedForAnother = entry.loading && entry.owner?.waiting && entry.owner.name !== loader.owner?.name;
  if (queuedForAnother) return false;
  const ageSeconds = (Date.now() - entry.startedAt) / 1000;
  return loader.accepts?.(ageSeconds, entry.loaded?.value) ?? true;
}

export class Cache {
  readonly #capacity: Size;
  readonly #byKey = new Map<string, Entry>();
  /** The entries that have a value and a key, in the order of their last use. */
  readonly #stored = new Set<Entry>();
  readonly #sweepTimer = setInterval(() => this.#sweep(), SWEEP_MILLISECONDS).unref();

  constructor(capacity: Size) {
    this.#capacity = capacity;
  }

  get size(): Size & { readonly items: number } {
    let memory = 0;
    let disk = 0;
    for (const { loaded } of this.#stored) {
      memory += loaded?.size.memory ?? 0;
      disk += loaded?.size.disk ?? 0;
    }
    return { memory, disk, items: this.#stored.size };
  }

  #findUnexpired(key: string): Entry | undefined {
    const entry = this.#byKey.get(key);
    return entry && (entry.keys.get(key) ?? 0) > Date.now() ? entry : undefined;
  }

  /** What is ready under a key. */
  find<T>(key: string): Lease<T> | undefined {
    const entry = this.#findUnexpired(key) as Entry<T> | undefined;
    if (!entry?.loaded) return undefined;
    entry.leases++;
    return this.#createLease(entry, entry.loaded.value, true);
  }

  /** The value under a key, which is loaded unless it is there or on its way. */
  async acquire<T>(key: string, loader: CacheLoader<T>, monitor: ProgressMonitor = {}): Promise<Lease<T>> {
    monitor.signal?.throwIfAborted();
    const known = this.#findUnexpired(key) as Entry<T> | undefined;
    const shared = known !== undefined && canShare(known, loader);
    const entry = shared ? known : this.#startLoad(key, loader);
    entry.leases++;
    entry.monitors.add(monitor);
    try {
      const value = entry.loading ? await untilAborted(entry.loading, monitor.signal) : (entry.loaded?.value as T);
      return this.#createLease(entry, value, shared);
    } catch (error) {
      this.#release(entry);
      throw error;
    } finally {
      entry.monitors.delete(monitor);
    }
  }

  delete(key: string): void {
    const entry = this.#byKey.get(key);
    this.#byKey.delete(key);
    entry?.keys.delete(key);
    if (entry) this.#disposeIfUnused(entry);
  }

  #startLoad<T>(key: string, loader: CacheLoader<T>): Entry<T> {
    const controller = new AbortController();
    const monitors = new Set<ProgressMonitor>();
    const load = async () => {
      const value = await loader.load({
        signal: controller.signal,
        onProgress(progress) {
          for (const monitor of monitors) monitor.onProgress?.(progress);
        },
      });
      entry.loaded = { value, size: loader.size(value) };
      entry.loading = undefined;
      if (entry.keys.has(key)) entry.keys.set(key, Date.now() + loader.seconds * 1000);
      if (entry.keys.size > 0) this.#stored.add(entry);
      else this.#disposeIfUnused(entry);
      this.#sweep();
      return value;
    };
    const entry: Entry<T> = {
      startedAt: Date.now(),
      owner: loader.owner,
      close: loader.close,
      controller,
      monitors,
      keys: new Map(),
      leases: 0,
      loading: load(),
    };
    this.#addKey(entry, key, Number.POSITIVE_INFINITY);
    return entry;
  }

  #addKey(entry: Entry, key: string, expiresAt: number): void {
    if (this.#byKey.get(key) !== entry) this.delete(key);
    this.#byKey.set(key, entry);
    entry.keys.set(key, expiresAt);
  }

  #createLease<T>(entry: Entry<T>, value: T, shared: boolean): Lease<T> {
    // Adding it again makes it the most recently used.
    if (this.#stored.delete(entry)) this.#stored.add(entry);
    let held = true;
    return {
      value,
      shared,
      keep: (key, seconds) => {
        this.#addKey(entry, key, Date.now() + seconds * 1000);
        this.#stored.add(entry);
        this.#sweep();
      },
      release: () => {
        if (held) this.#release(entry);
        held = false;
      },
    };
  }

  #release(entry: Entry): void {
    entry.leases--;
    if (entry.leases > 0) return;
    if (entry.loaded) this.#disposeIfUnused(entry);
    else {
      this.#evict(entry);
      entry.controller.abort();
    }
  }

  #disposeIfUnused(entry: Entry): void {
    if (entry.keys.size > 0) return;
    this.#stored.delete(entry);
    if (entry.leases === 0 && entry.loaded) entry.close?.(entry.loaded.value);
  }

  #evict(entry: Entry): void {
    for (const key of [...entry.keys.keys()]) this.delete(key);
  }

  #sweep(): void {
    const now = Date.now();
    for (const entry of this.#stored) {
      const { memory = 0, disk = 0 } = entry.loaded?.size ?? {};
      // One that could never fit must not push all the others out first.
      if (memory > this.#capacity.memory || disk > this.#capacity.disk) this.#evict(entry);
      for (const [key, expiresAt] of entry.keys) if (expiresAt <= now) this.delete(key);
    }
    let { memory, disk } = this.size;
    for (const entry of this.#stored) {
      if (memory <= this.#capacity.memory && disk <= this.#capacity.disk && this.#stored.size <= MAX_ENTRIES) return;
      memory -= entry.loaded?.size.memory ?? 0;
      disk -= entry.loaded?.size.disk ?? 0;
      this.#evict(entry);
    }
  }

  close(): void {
    clearInterval(this.#sweepTimer);
    for (const key of [...this.#byKey.keys()]) this.delete(key);
  }
}
