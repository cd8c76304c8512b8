// Portal databases, users and sessions for tests that go through HTTP.

import { randomBytes, scryptSync } from "node:crypto";
import postgres from "postgres";
import { Accounts } from "../../lib/access/accounts.ts";
import { Audit } from "../../lib/access/audit.ts";
import { openStore } from "../../lib/store/store.ts";
import { greenbar } from "./processes.ts";

export const PASSWORD = "correct horse battery";

/** The URL of a new, empty database on the tests' server. */
export async function freshDatabase() {
  const name = `d${Math.random().toString(36).slice(2)}`;
  const sql = postgres(process.env.TEST_DATABASE_URL);
  await sql`create database ${sql(name)}`.finally(() => sql.end());
  return process.env.TEST_DATABASE_URL.replace(/\w+$/, name);
}

/** A stored hash states its own cost, so a cheap one spares each sign-in half a second. */
function quickPasswordHash() {
  const salt = randomBytes(16);
  const cost = { N: 1024, r: 8, p: 1 };
  const key = scryptSync(PASSWORD, salt, 32, cost);
  return ["scrypt", cost.N, cost.r, cost.p, salt.toString("base64"), key.toString("base64")].join("$");
}

/** Adds a user with `PASSWORD` straight to the portal database, which is much quicker than `greenbar user add`. */
export async function addUser({ env }, email, rights = {}) {
  const store = await openStore(env.GREENBAR_DATABASE_URL);
  try {
    const { id } = await new Accounts(store, new Audit(store)).add("test", email, rights);
    await store.$client`update greenbar.account set password_hash = ${quickPasswordHash()} where id = ${id}`;
  } finally {
    await store.$client.end();
  }
}

/** Adds a user with `PASSWORD` as an administrator does: with the real hash, and also in an embedded server. */
export async function addUserByCommand(options, email) {
  const { code, stderr } = await greenbar(["user", "add", email, "--password-stdin"], {
    ...options,
    input: `${PASSWORD}\n`,
  });
  if (code !== 0) throw new Error(stderr);
}

export async function tokenFor(options, email, ...flags) {
  return (await greenbar(["token", "create", email, ...flags], options)).stdout.trim();
}

/** Signs in by next-auth's own routes. Returns the session's cookie, or the error. */
export async function signInOverHttp(url, fields, { provider = "credentials", headers = {} } = {}) {
  const cookiesOf = (response) => response.headers.getSetCookie().map((cookie) => cookie.split(";")[0]);
  const csrf = await fetch(`${url}/api/auth/csrf`, { headers });
  const body = new URLSearchParams({
    password: PASSWORD,
    ...fields,
    json: "true",
    csrfToken: (await csrf.json()).csrfToken,
  });
  const response = await fetch(`${url}/api/auth/callback/${provider}`, {
    method: "POST",
    body,
    headers: { ...headers, cookie: cookiesOf(csrf).join("; ") },
  });
  return {
    cookie: cookiesOf(response).find((cookie) => cookie.includes("greenbar-session=")),
    error: new URL((await response.json()).url).searchParams.get("error"),
  };
}
