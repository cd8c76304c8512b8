// Asks PostgreSQL for a statement's parse tree, and works out its lineage from that.
//
// In the tree the server has resolved every name, `*` and join, so there is no SQL to parse here. It sends the tree as a
// notice while `debug_print_parse` is on, which any user may set. It writes it to its own log too, so a tree is asked
// for once and then cached.
import { createHash, randomBytes } from "node:crypto";
import type postgres from "postgres";
import { type Lineage, lineageUnknown } from "../../lineage.ts";
import { loadCatalog, type ScalarQuery } from "./catalog.ts";
import { isNode, parseNodeTree, type TreeNode } from "./node-tree.ts";
import { traceLineage } from "./trace.ts";

/** What is needed of an open transaction. */
export interface LineageConnection {
  readonly scalar: ScalarQuery;
  /** Has the server parse a statement, without running it. */
  describe(text: string): Promise<unknown>;
}

interface Traced {
  readonly tree: TreeNode;
  readonly fingerprint: string;
  readonly lineage: Lineage;
  readonly expires: number;
}

const MAX_CACHED = 200;
/** A changed table, view or function is noticed at once. A new one that takes over a name is noticed within this time. */
const CACHE_MILLISECONDS = 10 * 60_000;

const MARKER = /greenbar_lineage_[0-9a-f]{16}/;
const SETTINGS = `select set_config('debug_print_parse', $1, true), set_config('client_min_messages', $2, true),
  set_config('debug_pretty_print', 'off', true)`;

export class LineageReader {
  /** The trees that are waited for. A notice does not say which query it belongs to, so each statement holds a marker. */
  readonly #awaited = new Map<string, string | undefined>();
  readonly #cache = new Map<string, Traced>();

  /** Must be given every notice of the connections that are read through. */
  receive({ detail = "" }: postgres.Notice): void {
    const [marker = ""] = MARKER.exec(detail) ?? [];
    if (this.#awaited.has(marker) && detail.trimStart().startsWith("{QUERY")) this.#awaited.set(marker, detail);
  }

  async #parse(text: string, connection: LineageConnection): Promise<TreeNode> {
    const marker = `greenbar_lineage_${randomBytes(8).toString("hex")}`;
    this.#awaited.set(marker, undefined);
    try {
      await connection.scalar(SETTINGS, ["on", "log"]);
      await connection.describe(`select * from (${text}\n) as ${marker}`);
      await connection.scalar(SETTINGS, ["off", "notice"]);
      const tree = parseNodeTree(this.#awaited.get(marker) ?? "<>");
      if (!isNode(tree)) throw lineageUnknown();
      return tree;
    } finally {
      this.#awaited.delete(marker);
    }
  }

  /** `settings` are those of the transaction, whose role and search path decide what a name means. */
  async read(text: string, settings: unknown, connection: LineageConnection): Promise<Lineage> {
    const key = createHash("sha256")
      .update(JSON.stringify([text, settings]))
      .digest("base64url");
    const cached = this.#cache.get(key);
    if (cached && cached.expires > Date.now()) {
      const { fingerprint } = await loadCatalog(cached.tree, connection.scalar);
      if (fingerprint === cached.fingerprint) return cached.lineage;
    }
    const tree = await this.#parse(text, connection);
    const catalog = await loadCatalog(tree, connection.scalar);
    let lineage: Lineage;
    try {
      lineage = traceLineage(tree, catalog, key);
    } catch (cause) {
      throw lineageUnknown(cause);
    }
    if (this.#cache.size >= MAX_CACHED) this.#cache.clear();
    this.#cache.set(key, { tree, lineage, fingerprint: catalog.fingerprint, expires: Date.now() + CACHE_MILLISECONDS });
    return lineage;
  }
}
