// The sample project in ../shared/documents, over Chinook.
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import postgres from "postgres";
import { afterAll } from "vitest";
import { sql, url } from "./database.ts";
import { ROOT } from "./folder.ts";
import { testProject } from "./project.ts";

const SHARED = join(ROOT, "../shared");
export const hasDocuments = existsSync(join(SHARED, "documents"));

/** Test files share one copy of the database, which the first of them makes. */
async function openChinook() {
  const lock = await sql.reserve();
  await lock`select pg_advisory_lock(4242)`;
  const isNew = (await lock`select from pg_database where datname = 'chinook'`).length === 0;
  if (isNew) await lock`create database chinook`;
  const address = url.replace(/\/test\b/, "/chinook");
  const chinook = postgres(address, { max: 1 });
  const folder = join(SHARED, "data/chinook");
  const scripts = isNew ? readdirSync(folder).filter((name) => name.endsWith(".sql")) : [];
  for (const name of scripts) await chinook.unsafe(readFileSync(join(folder, name), "utf8"));
  await lock`select pg_advisory_unlock(4242)`;
  lock.release();
  return { address, chinook };
}

/** A `testProject` with those reports, and `sql` for the expected figures. Undefined without ../shared. */
export async function documentsProject() {
  if (!hasDocuments) return undefined;
  const { address, chinook } = await openChinook();
  afterAll(() => chinook.end());
  const project = await testProject({ env: { DATABASE_URL: address, GREENBAR_DATABASE_URL: url } });
  const documents = join(SHARED, "documents");
  cpSync(join(documents, "schema.ts"), join(project.directory, "schema.ts"));
  for (const name of readdirSync(join(documents, "reports")))
    cpSync(join(documents, "reports", name), join(project.directory, "reports", name));
  return { ...project, sql: chinook };
}
