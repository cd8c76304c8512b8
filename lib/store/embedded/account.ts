// Chooses the system account that the embedded PostgreSQL runs under.
import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";

/** The account that the server runs under; empty for the one that runs Greenbar. */
export type SystemAccount = { uid?: number; gid?: number };

/** macOS gives `nobody` the id -2. `id` prints that as 4294967294, and Node starts processes only under signed ids. */
function idOfNobody(flag: "-u" | "-g"): number {
  return Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" })) | 0;
}

/** PostgreSQL refuses to run as root. Under root it runs as the owner of its data, or as `nobody`. */
export function findServerAccount(data: string): SystemAccount {
  if (process.getuid?.() !== 0) return {};
  const { uid = 0, gid = 0 } = statSync(data, { throwIfNoEntry: false }) ?? {};
  return uid === 0 ? { uid: idOfNobody("-u"), gid: idOfNobody("-g") } : { uid: uid | 0, gid: gid | 0 };
}
