// A PostgreSQL 15 with TLS, passwords and a Unix socket, with a standby and a PgBouncer, all on loopback.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import postgres from "postgres";
import { vi } from "vitest";
import { findServerAccount } from "../../lib/store/embedded/account.ts";
import { freePort } from "../../lib/store/embedded/cluster.ts";

export const POSTGRES_BIN = "/usr/lib/postgresql/15/bin";
export const PGBOUNCER = "/usr/sbin/pgbouncer";

export const hasDebianServers = existsSync(POSTGRES_BIN) && existsSync(PGBOUNCER);

/** Each role but admin has the password "secret". */
const RULES = `
local all,replication admin trust
host all admin 127.0.0.1/32 trust
local all either scram-sha-256
host all either 127.0.0.1/32 scram-sha-256
hostssl all tls_only 127.0.0.1/32 scram-sha-256
hostnossl all plain_only 127.0.0.1/32 scram-sha-256
host all cleartext 127.0.0.1/32 password
hostssl all certified 127.0.0.1/32 cert
`;

export async function startTlsServer() {
  const folder = mkdtempSync(join(tmpdir(), "greenbar-tls-"));
  const account = findServerAccount(join(folder, "data"));
  const options = { ...account, cwd: folder, env: { PATH: process.env.PATH, LC_ALL: "C.UTF-8" }, stdio: "ignore" };
  if (account.uid !== undefined) chownSync(folder, account.uid, account.gid);
  chmodSync(folder, 0o755);
  const run = (program, args) => execFileSync(program, args.split(" "), options);
  const children = [];

  async function serve(port, program, args) {
    children.push(spawn(program, args.split(" "), options));
    const sql = postgres(`postgres://admin@127.0.0.1:${port}/postgres`, { fetch_types: false, backoff: () => 0 });
    await vi.waitFor(() => sql`select 1`, 30_000);
    await sql.end();
  }

  async function servePostgres(data) {
    const port = await freePort();
    const tls =
      "--ssl=on --ssl_cert_file=../localhost.crt --ssl_key_file=../localhost.key --ssl_ca_file=../certified.crt";
    await serve(port, `${POSTGRES_BIN}/postgres`, `-D ${data} -p ${port} -h 127.0.0.1 -k ${folder} -F ${tls}`);
    return port;
  }

  for (const name of ["localhost", "certified"]) {
    const subject = `-subj /CN=${name} -addext subjectAltName=DNS:${name}`;
    run("openssl", `req -x509 -newkey rsa:2048 -nodes -days 2 ${subject} -keyout ${name}.key -out ${name}.crt`);
  }
  run(`${POSTGRES_BIN}/initdb`, "-D data -U admin -A trust -N");
  writeFileSync(join(folder, "data/pg_hba.conf"), RULES);
  const port = await servePostgres("data");
  const admin = postgres(`postgres://admin@127.0.0.1:${port}/postgres`, { onnotice: () => undefined });
  for (const role of ["either", "tls_only", "plain_only", "cleartext", "certified"])
    await admin.unsafe(`create role ${role} login superuser password 'secret'`);

  run(`${POSTGRES_BIN}/pg_basebackup`, `-D standby -h ${folder} -p ${port} -U admin -R -N -c fast`);
  const standbyPort = await servePostgres("standby");

  const pooledPort = await freePort();
  const pooler = ["listen_addr=127.0.0.1", `listen_port=${pooledPort}`, "unix_socket_dir=", "auth_type=any"];
  const databases = `* = host=127.0.0.1 port=${port} user=admin`;
  writeFileSync(join(folder, "bouncer.ini"), ["[databases]", databases, "[pgbouncer]", ...pooler, ""].join("\n"));
  await serve(pooledPort, PGBOUNCER, "bouncer.ini");

  async function stop() {
    await admin.end();
    for (const child of children.reverse()) await Promise.all([once(child, "exit"), child.kill("SIGQUIT")]);
    rmSync(folder, { recursive: true });
  }
  return { folder, port, standbyPort, pooledPort, admin, stop };
}
