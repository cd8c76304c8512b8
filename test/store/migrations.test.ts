// A portal database of each earlier format is brought up to date when it is opened.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { drizzle } from "drizzle-orm/postgres-js";
import { migrate } from "drizzle-orm/postgres-js/migrator";
import postgres from "postgres";
import { expect, test } from "vitest";
import { openStore } from "../../lib/store/store.ts";
import { ROOT } from "../support/folder.ts";
import { freshDatabase } from "../support/visitor.ts";

const journal = JSON.parse(readFileSync(join(ROOT, "drizzle/meta/_journal.json"), "utf8"));

/** What a release with each migration could have stored. */
const STORED = [
  `insert into greenbar.account (email, roles, attributes) values ('a@example.com', '{sales}', '{"country": ["Perú"]}');
   insert into greenbar.api_token (account_id, name, hash) select id, 'nightly', 'abc' from greenbar.account;
   insert into greenbar.audit_event (actor, action, subject, detail, rows) values ('a@example.com', 'view', 'sales', 'page 1', 3)`,
  `update greenbar.account set locale = 'de';
   insert into greenbar.favourite select id, 'sales' from greenbar.account;
   insert into greenbar.saved_parameters select id, 'sales', 'Monthly', 'period=last-month' from greenbar.account`,
  `insert into greenbar.schedule (account_id, brief, "when", cron, time_zone, next_at)
     select id, '{"kind": "mail", "report": "sales"}', 'daily at 6', '0 6 * * *', 'UTC', '2030-01-01 06:00Z' from greenbar.account;
   insert into greenbar.job (account_id, schedule_id, brief, state, outcome)
     select account_id, id, brief, 'done', '{"rows": 3}' from greenbar.schedule;
   insert into greenbar.file (job_id) select id from greenbar.job;
   insert into greenbar.piece select id, 0, 0, 'bytes', true from greenbar.file;
   insert into greenbar.delivery select id, 0, 'b@example.com', '', now() from greenbar.job;
   insert into greenbar.sign_in_attempt (email, count) values ('a@example.com', 2)`,
  `insert into greenbar.session (account_id, epoch, address, user_agent, expires_at)
     select id, epoch, '192.0.2.1', 'Firefox', '2030-01-01 06:00Z' from greenbar.account;
   insert into greenbar.known_address (account_id, address) select id, '192.0.2.1' from greenbar.account;
   insert into greenbar.address_attempt (address, email, count) values ('192.0.2.2', 'a@example.com', 1);
   insert into greenbar.secret_fingerprint values ('GREENBAR_SECRET', 'environment');
   update greenbar.schedule set next_at = null, pause_reason = 'handed-over'`,
];

async function contentsOf(sql) {
  const tables = await sql`select tablename from pg_tables where schemaname = 'greenbar'`;
  const rowsOf = async ({ tablename }) => [
    tablename,
    (await sql`select to_jsonb(t) as row from greenbar.${sql(tablename)} t`).map(({ row }) => row),
  ];
  return Object.fromEntries(await Promise.all(tables.map(rowsOf)));
}

test.each(journal.entries.slice(0, -1).map(({ tag }, index) => [tag, index + 1]))(
  "a portal database at %s opens whole, also when several processes start at once",
  async (_, count) => {
    const url = await freshDatabase();
    const folder = mkdtempSync(join(tmpdir(), "greenbar-migrations-"));
    cpSync(join(ROOT, "drizzle"), folder, { recursive: true });
    writeFileSync(
      join(folder, "meta/_journal.json"),
      JSON.stringify({ ...journal, entries: journal.entries.slice(0, count) }),
    );
    const sql = postgres(url, { onnotice: () => undefined });
    await migrate(drizzle(sql), { migrationsFolder: folder, migrationsSchema: "greenbar_migrations" });
    rmSync(folder, { recursive: true });
    expect(STORED.length).toBeGreaterThanOrEqual(count);
    for (const statements of STORED.slice(0, count)) await sql.unsafe(statements);
    const before = await contentsOf(sql);

    for (const store of await Promise.all([url, url, url].map(openStore))) await store.$client.end();
    expect(await contentsOf(sql)).toMatchObject(before);
    expect(await sql`select from greenbar_migrations.__drizzle_migrations`).toHaveLength(journal.entries.length);
    await sql.end();
  },
);
