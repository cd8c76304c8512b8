// Starts a MariaDB of its own, from Debian's mariadb-server. The benchmark uses it too, so it imports nothing of Greenbar's.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import mysql from "mysql2/promise";

const SERVER = "/usr/sbin/mariadbd";
export const hasMariadb = existsSync(SERVER);

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Its database is `test`. Its own settings are ones that would change a result if Greenbar let them. */
export async function startMariadb() {
  const folder = mkdtempSync(join(tmpdir(), "greenbar-mariadb-"));
  const port = await freePort();
  const common = ["--no-defaults", `--datadir=${folder}/data`, "--innodb-flush-method=nosync"];
  execFileSync("mariadb-install-db", [...common, "--auth-root-authentication-method=normal"], { stdio: "ignore" });
  const settings = [
    `--port=${port}`,
    "--bind-address=127.0.0.1",
    `--socket=${folder}/socket`,
    `--user=${userInfo().username}`,
    "--default-time-zone=+09:00",
    "--group-concat-max-len=10",
  ];
  const server = spawn(SERVER, [...common, ...settings], { stdio: "ignore" });
  const connect = () => mysql.createConnection({ host: "127.0.0.1", port, user: "root", multipleStatements: true });
  let admin;
  for (let tries = 0; !admin; tries++) {
    await sleep(100);
    admin = await connect().catch((error) => (tries < 300 ? undefined : Promise.reject(error)));
  }
  await admin.query("alter database test character set utf8mb4; use test; set time_zone = '+00:00', sql_mode = ''");
  return {
    url: `mysql://root@127.0.0.1:${port}/test`,
    run: async (text, values) => (await admin.query(text, values))[0],
    async stop() {
      admin.destroy();
      server.kill("SIGKILL");
      await once(server, "exit");
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
