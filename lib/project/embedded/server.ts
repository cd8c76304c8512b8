import type { ChildProcess } from "node:child_process";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import postgres from "postgres";
import { GreenbarError, isGreenbarError, messageOf } from "../../errors.ts";
import { Cluster, isPostgres } from "./cluster.ts";

/** A hold on a project's embedded PostgreSQL. The server stops when the last process lets go. */
export interface EmbeddedServer {
  url(database: string): string;
  /** Creates and fills a database unless it exists. It gets its name only once it is whole. */
  ensureDatabase(name: string, fill: (url: string) => Promise<void>): Promise<string>;
  release(): Promise<void>;
}

/** Advisory locks. Each process that uses the server shares the first; it goes with the process, however that ends. */
const IN_USE = 1;
const CREATING = 2;
const PATIENCE = 120_000;
const MOST_STARTS = 20;

async function hold(cluster: Cluster, { pid, port }: { pid: number; port: number }): Promise<EmbeddedServer> {
  const url = (database: string) => `postgres://greenbar:${cluster.password}@127.0.0.1:${port}/${database}`;
  const sql = postgres(url("postgres"), {
    max: 1,
    max_lifetime: null,
    connect_timeout: 5,
    fetch_types: false,
    onnotice: () => undefined,
  });
  try {
    await sql`select pg_advisory_lock_shared(${IN_USE})`;
  } catch (error) {
    await sql.end({ timeout: 0 });
    throw error;
  }
  return {
    url,
    async ensureDatabase(name, fill) {
      await sql`select pg_advisory_lock(${CREATING})`;
      try {
        if ((await sql`select from pg_database where datname = ${name}`).length > 0) return url(name);
        const draft = `${name}_draft`;
        await sql`drop database if exists ${sql(draft)} with (force)`;
        await sql`create database ${sql(draft)} template template0 locale_provider icu icu_locale 'und'`;
        await fill(url(draft));
        await sql`select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = ${draft}`;
        await sql`alter database ${sql(draft)} rename to ${sql(name)}`;
        return url(name);
      } finally {
        await sql`select pg_advisory_unlock(${CREATING})`;
      }
    },
    async release() {
      const last = await sql`select pg_advisory_unlock_shared(${IN_USE}), pg_try_advisory_lock(${IN_USE}) as last`.then(
        ([row]) => row?.last === true,
        () => false,
      );
      if (last) process.kill(pid, "SIGINT");
      await sql.end({ timeout: 1 });
      for (const end = Date.now() + PATIENCE; last && isPostgres(pid) && Date.now() < end; ) await sleep(20);
    },
  };
}

async function connect(cluster: Cluster): Promise<EmbeddedServer> {
  let started: ChildProcess | undefined;
  let starts = 0;
  for (const end = Date.now() + PATIENCE; Date.now() < end; await sleep(50)) {
    const running = cluster.running();
    if (running?.port) {
      try {
        return await hold(cluster, running);
      } catch (error) {
        // Anything but a refused password means that it is still starting, or stopping.
        if (String((error as { code?: string }).code).startsWith("28")) throw error;
      }
    } else if (!running && (!started || started.exitCode !== null || started.signalCode !== null)) {
      // A start can fail for a moment while the remains of a killed server go away.
      if (++starts > MOST_STARTS) break;
      if (starts > 1) await sleep(200);
      started = await cluster.start();
    }
  }
  throw new Error(readFileSync(cluster.log, "utf8").trim().split("\n").slice(-3).join(" "));
}

/** Starts the project's server, or joins the one that another process, or a killed one, left running. */
export async function holdEmbeddedServer(directory: string): Promise<EmbeddedServer> {
  try {
    const cluster = new Cluster(directory);
    await cluster.create();
    return await connect(cluster);
  } catch (cause) {
    if (isGreenbarError(cause)) throw cause;
    throw new GreenbarError("database-unreachable", `The embedded PostgreSQL did not start: ${messageOf(cause)}`, {
      cause,
    });
  }
}
