// The embedded PostgreSQL's data folder: creating it, starting a server on it, and finding one that already runs.
import { type ChildProcess, execFile, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { privateFolder, storedSecret } from "../../project/secrets.ts";
import { findServerAccount, type SystemAccount } from "./account.ts";
import { findBinaries, findPackage, removeOldCopies } from "./binaries.ts";
import { isPostgres, worksIn } from "./processes.ts";

/** What PostgreSQL's lock file says of the server. */
export interface ServerProcess {
  readonly pid: number;
  readonly port: number;
  /** Whether it has finished starting, and not begun to stop. */
  readonly isReady: boolean;
}

/** How long the server may take to start or to stop. */
export const TIMEOUT_MILLISECONDS = 120_000;
const MAX_LOG_BYTES = 10 * 2 ** 20;
const LOCK_FILE_WRITE_MILLISECONDS = 2000;

const run = promisify(execFile);

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** The embedded server's files, under a project's `.greenbar/`. */
export class Cluster {
  readonly log: string;
  readonly password: string;
  readonly #folder: string;
  readonly #data: string;
  readonly #account: SystemAccount;
  readonly #platform: NodeJS.Platform;
  #foundBinaries: string | undefined;

  constructor(directory: string, platform: NodeJS.Platform = process.platform) {
    this.#platform = platform;
    this.#folder = privateFolder(directory);
    this.#data = join(this.#folder, "postgres");
    this.log = join(this.#folder, "postgres.log");
    this.#account = findServerAccount(this.#data);
    const password = join(this.#folder, "postgres.password");
    if (fs.existsSync(this.#data) && !fs.existsSync(password))
      throw new Error(".greenbar/postgres.password is missing. Restore it from a backup.");
    this.password = storedSecret(password);
  }

  get #binaries(): string {
    this.#foundBinaries ??= findBinaries(findPackage(process.platform, process.arch), this.#folder, this.#account);
    return this.#foundBinaries;
  }

  #program(name: "initdb" | "pg_ctl"): string {
    return join(this.#binaries, "bin", name);
  }

  /**
   * How to run a program on a data folder. The account may be shut out of the folders above it, as it is from /root,
   * so on Linux it is started inside and goes by way of its own working directory.
   */
  #spawnOptions(data: string) {
    const env = {
      NODE_ENV: "production",
      PGDATA: this.#account.uid !== undefined && this.#platform === "linux" ? "/proc/self/cwd" : data,
      PATH: process.env.PATH,
      SystemRoot: process.env.SystemRoot,
      ComSpec: process.env.ComSpec,
      LC_ALL: "C",
      TZ: "UTC",
    } as const;
    return { ...this.#account, cwd: data, env, windowsHide: true };
  }

  #giveToAccount(path: string): void {
    const { uid, gid = 0 } = this.#account;
    // Unlike `spawn`, this takes its ids unsigned.
    if (uid !== undefined) fs.lchownSync(path, uid >>> 0, gid >>> 0);
  }

  /** The data folder is made under another name first, so a start that is cut short leaves none that is half made. */
  async create(): Promise<void> {
    if (fs.existsSync(this.#data)) return this.#fixOwnership();
    const draft = fs.mkdtempSync(`${this.#data}-draft-`);
    const passwordFile = `${draft}.password`;
    try {
      fs.writeFileSync(passwordFile, this.password, { mode: 0o600 });
      for (const path of [draft, passwordFile]) this.#giveToAccount(path);
      const locale = ["--encoding=UTF8", "--locale=C", "--locale-provider=builtin", "--builtin-locale=C.UTF-8"];
      const access = ["--username=greenbar", "--auth=scram-sha-256", `--pwfile=../${basename(passwordFile)}`];
      await run(this.#program("initdb"), [...locale, ...access], this.#spawnOptions(draft));
      fs.renameSync(draft, this.#data);
    } catch (error) {
      if (!fs.existsSync(this.#data)) throw error;
    } finally {
      for (const path of [draft, passwordFile]) fs.rmSync(path, { recursive: true, force: true });
    }
  }

  /** A copy that root made without `-a` belongs to root, and PostgreSQL's account could not read it. */
  #fixOwnership(): void {
    if (this.#account.uid === undefined || fs.statSync(this.#data).uid !== 0) return;
    const handOver = (folder: string) => {
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        if (entry.isDirectory()) handOver(join(folder, entry.name));
        else this.#giveToAccount(join(folder, entry.name));
      }
      this.#giveToAccount(folder);
    };
    handOver(this.#data);
  }

  /** Whether a server runs on this folder and not on the one it was copied from: only then can it see a new file here. */
  async isServedBy(seesFile: (name: string) => Promise<boolean>): Promise<boolean> {
    const name = `greenbar-${randomUUID()}`;
    fs.writeFileSync(join(this.#data, name), "");
    try {
      return await seesFile(name);
    } finally {
      fs.rmSync(join(this.#data, name), { force: true });
    }
  }

  /** Removes the lock file if it still names this process, which is the server of another folder. */
  disown(pid: number): void {
    if (this.running()?.pid === pid) fs.rmSync(this.#lockFile, { force: true });
  }

  /**
   * For a server that refused a connection. One that is ready refuses none, so the lock file is left from a crash, and
   * its number has gone to some other PostgreSQL.
   */
  disownIfGone({ pid, isReady }: ServerProcess): void {
    const wasReadyThroughout = isReady && this.running()?.isReady;
    if (wasReadyThroughout && !worksIn(pid, this.#data, this.#platform)) this.disown(pid);
  }

  get #lockFile(): string {
    return join(this.#data, "postmaster.pid");
  }

  /** The server that the lock file names, if it is running. Not every system can tell whose it is: see `isServedBy`. */
  running(): ServerProcess | undefined {
    let text: string;
    let writtenAt: number;
    try {
      text = fs.readFileSync(this.#lockFile, "utf8");
      writtenAt = fs.statSync(this.#lockFile).mtimeMs;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
      throw error;
    }
    const lines = text.split("\n");
    const pid = Number(lines[0]);
    if (isPostgres(pid, this.#platform) && worksIn(pid, this.#data, this.#platform) !== false)
      return { pid, port: Number(lines[3]), isReady: lines[7]?.trim() === "ready" };
    // After a crash another program may have been given the number, and PostgreSQL would take that for itself.
    // A file without a number may still be being written.
    const isStale = pid > 0 || Date.now() - writtenAt > LOCK_FILE_WRITE_MILLISECONDS;
    if (isStale) fs.rmSync(this.#lockFile, { force: true });
    return undefined;
  }

  /** The log is added to, so that it still says why the last server ended. */
  #prepareLog(): void {
    const bytes = fs.statSync(this.log, { throwIfNoEntry: false })?.size;
    if (bytes === undefined || bytes >= MAX_LOG_BYTES) fs.writeFileSync(this.log, "", { mode: 0o600 });
    this.#giveToAccount(this.log);
  }

  /**
   * Returns pg_ctl, which ends when the server is ready or has failed. PostgreSQL refuses the rights of an elevated
   * shell on Windows, and pg_ctl gives them up for it.
   */
  async start(port?: number): Promise<ChildProcess> {
    removeOldCopies(this.#folder, this.#binaries);
    this.#prepareLog();
    const settings = ["listen_addresses=127.0.0.1", `port=${port ?? (await freePort())}`, "unix_socket_directories="];
    const args = [
      "start",
      `--log=${join("..", basename(this.log))}`,
      `--options=${settings.map((setting) => `-c ${setting}`).join(" ")}`,
    ];
    const starter = spawn(this.#program("pg_ctl"), args, {
      ...this.#spawnOptions(this.#data),
      // Ctrl-C must reach Greenbar alone, which then stops the server in order. On Windows a hidden console sees to
      // that, and a detached process would open a window.
      detached: this.#platform !== "win32",
      stdio: "ignore",
    });
    starter.unref();
    await once(starter, "spawn");
    return starter;
  }

  /** Asks for a fast shutdown, which ends all sessions and writes a checkpoint. */
  async requestStop(pid: number): Promise<void> {
    if (!isPostgres(pid, this.#platform)) return;
    // Windows has no signals, and there `process.kill` would end the server as a crash does.
    if (this.#platform === "win32")
      await run(this.#program("pg_ctl"), ["kill", "INT", String(pid)], this.#spawnOptions(this.#data));
    else process.kill(pid, "SIGINT");
  }

  async untilStopped(pid: number): Promise<void> {
    const deadline = Date.now() + TIMEOUT_MILLISECONDS;
    while (isPostgres(pid, this.#platform) && Date.now() < deadline) await sleep(20);
  }
}
