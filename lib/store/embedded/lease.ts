// One process's lease on the embedded server: taking it starts or joins the server, and releasing the last one stops it.
import type { ChildProcess } from "node:child_process";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type postgres from "postgres";
import { createPostgresClient } from "../../data/postgres/connection/postgres-client.ts";
import { type ConnectionSettings, parseConnectionUrl } from "../../data/postgres/connection/settings.ts";
import { type Cluster, type ServerProcess, TIMEOUT_MILLISECONDS } from "./cluster.ts";

export interface Lease {
  readonly port: number;
  /** The connection that has the lock. */
  readonly sql: postgres.Sql;
  /** Resolves when that connection closes, for whatever reason. */
  readonly closed: Promise<void>;
  release(): Promise<void>;
}

/** An advisory lock that each process that uses the server shares. It goes with the process, however that ends. */
const IN_USE_LOCK = 1;
const MAX_STARTS = 20;

export function embeddedUrl(cluster: Cluster, port: number, database: string): string {
  return `postgres://greenbar:${cluster.password}@127.0.0.1:${port}/${database}`;
}

/** The PG* variables are meant for other servers, so none is read. */
export function embeddedSettings(cluster: Cluster, port: number, database: string): ConnectionSettings {
  return parseConnectionUrl(`${embeddedUrl(cluster, port, database)}?sslmode=disable`, "The embedded server's URL", {});
}

async function release(cluster: Cluster, sql: postgres.Sql, pid: number): Promise<void> {
  const last =
    await sql`select pg_advisory_unlock_shared(${IN_USE_LOCK}), pg_try_advisory_lock(${IN_USE_LOCK}) as last`.then(
      ([row]) => row?.last === true,
      () => false,
    );
  try {
    if (last) await cluster.requestStop(pid);
  } finally {
    await sql.end({ timeout: 1 });
  }
  if (last) await cluster.untilStopped(pid);
}

/** Returns nothing if the server turns out to be another folder's. */
async function join(cluster: Cluster, { pid, port }: ServerProcess): Promise<Lease | undefined> {
  let onclose = () => {};
  const closed = new Promise<void>((resolve) => {
    onclose = resolve;
  });
  const sql = createPostgresClient(embeddedSettings(cluster, port, "postgres"), {
    max: 1,
    max_lifetime: null,
    connect_timeout: 5,
    fetch_types: false,
    onclose,
  });
  const seesFile = async (name: string) =>
    (await sql`select from pg_stat_file(${name}, true) where size is not null`).length > 0;
  try {
    if (await cluster.isServedBy(seesFile)) {
      await sql`select pg_advisory_lock_shared(${IN_USE_LOCK})`;
      return { port, sql, closed, release: () => release(cluster, sql, pid) };
    }
  } catch (error) {
    await sql.end({ timeout: 0 });
    throw error;
  }
  await sql.end({ timeout: 1 });
  cluster.disown(pid);
  return undefined;
}

function hasExited({ exitCode, signalCode }: ChildProcess): boolean {
  return exitCode !== null || signalCode !== null;
}

/** Joins the server, and starts it if none runs: on `preferredPort`, if that works. */
export async function acquireLease(cluster: Cluster, preferredPort?: number): Promise<Lease> {
  let starter: ChildProcess | undefined;
  let starts = 0;
  const deadline = Date.now() + TIMEOUT_MILLISECONDS;
  while (Date.now() < deadline) {
    const running = cluster.running();
    if (running?.port) {
      try {
        const lease = await join(cluster, running);
        if (lease) return lease;
      } catch (error) {
        // Anything but a refused password, or a fault of the folder, means that it is still starting, or stopping.
        const { code, path } = error as NodeJS.ErrnoException;
        if (String(code).startsWith("28") || path !== undefined) throw error;
        if (code === "ECONNREFUSED") cluster.disownIfGone(running);
      }
    } else if (!running && (!starter || hasExited(starter))) {
      // A start can fail for a moment while the remains of a killed server go away.
      starts++;
      if (starts > MAX_STARTS) break;
      if (starts > 1) await sleep(200);
      starter = await cluster.start(starts <= MAX_STARTS / 2 ? preferredPort : undefined);
    }
    await sleep(50);
  }
  const logLines = readFileSync(cluster.log, "utf8").trim().split("\n");
  throw new Error(logLines.slice(-3).join(" "));
}
