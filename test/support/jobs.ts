// A portal and a worker in the test's own process, with a portal database and an SMTP server of their own.
import { rmSync } from "node:fs";
import postgres from "postgres";
import { expect, onTestFinished } from "vitest";
import { ApiTokens } from "../../lib/access/api-tokens.ts";
import { runWorker } from "../../lib/jobs/worker.ts";
import { createPortal, openServices } from "../../lib/portal/wiring.ts";
import { projectFolder } from "./folder.ts";
import { startMailbox } from "./mailbox.ts";
import { freshDatabase } from "./visitor.ts";

export const poll = (read) => expect.poll(read, { interval: 50, timeout: 30_000 });

/** A report's file, over the numbers from 1 to `count` as `n`. `more` goes on with the builder. */
export const numbersReport = ({ count = 3, text = "n::text", params = "{}", more = "" } = {}) => `
  import { eq, sql } from "drizzle-orm";
  import { param, report } from "greenbar";
  export default report({ title: "Numbers" }).params(${params})
    .query(({ db }) => db.select({ n: sql\`n\`.as("n"), text: sql\`${text}\`.as("text") }).from(sql\`generate_series(1, ${count}) as n\`))
    ${more}.table({ n: {}, text: {} });`;

/** The numbers in a mail's CSV file. */
export function numbersIn({ attachments }) {
  const lines = Buffer.from(attachments[0].content).toString().trim().split("\r\n");
  return lines.slice(1).map((line) => Number.parseInt(line, 10));
}

export function scheduleForm({ query = "", decisions = {}, ...fields } = {}) {
  return {
    report: "numbers",
    name: "Numbers",
    when: "the first day of every year at 0:00",
    timeZone: "UTC",
    mode: "mail",
    format: "csv",
    recipients: "reader@example.com",
    message: "",
    skipEmpty: false,
    accepted: false,
    query: new URLSearchParams(query),
    decisions: new Map(Object.entries(decisions)),
    ...fields,
  };
}

/** `settings` are made on the portal database before anything connects to it. All is closed when the test ends. */
export async function startJobs({ reports = {}, jobs = {}, settings = {} } = {}) {
  const url = await freshDatabase();
  const sql = postgres(url, { onnotice: () => undefined });
  const database = new URL(url).pathname.slice(1);
  for (const [name, value] of Object.entries(settings))
    await sql.unsafe(`alter database ${database} set ${name} = '${value}'`);
  const mailbox = await startMailbox();
  const files = { "greenbar.config.ts": `export default ${JSON.stringify({ jobs })};` };
  for (const [id, source] of Object.entries({ numbers: numbersReport(), ...reports }))
    files[`reports/${id}.ts`] = source;
  const directory = projectFolder(files);
  const services = await openServices(directory, {
    DATABASE_URL: url,
    GREENBAR_DATABASE_URL: url,
    GREENBAR_SECRET: "a secret for the tests",
    GREENBAR_EMBED_SECRET: "a secret for the tests",
    SMTP_URL: `smtp://127.0.0.1:${mailbox.port}`,
  });
  const portal = createPortal(services, "http://127.0.0.1");
  const stop = new AbortController();
  const workers = [];
  onTestFinished(async () => {
    // Ending these connections frees any lock that the test holds a report up with.
    await sql.end({ timeout: 0 });
    stop.abort();
    await Promise.all(workers);
    await Promise.all([services.engine.close(), mailbox.stop()]);
    rmSync(directory, { recursive: true });
  });
  return {
    sql,
    mailbox,
    services,
    startWorker: () => workers.push(runWorker(services, stop.signal)),
    /** Makes the account NAME@example.com, and returns it with the services that a request of theirs gets. */
    async user(name, rights = {}) {
      const { id } = await services.accounts.add("test", `${name}@example.com`, rights);
      const apiTokens = new ApiTokens(services.store, services.audit, services.accounts);
      const token = await apiTokens.create("test", id, "test", undefined);
      const context = await portal.createContext("api", new Headers({ authorization: `Bearer ${token}` }));
      return { account: context.account, scheduleService: portal.schedules(context), jobService: portal.jobs(context) };
    },
    jobOf: async ({ id }) => (await sql`select * from greenbar.job where id = ${id}`)[0],
    states: async () => (await sql`select state from greenbar.job order by created_at`).map(({ state }) => state),
    makeAllDue: () => sql`update greenbar.schedule set next_at = now() where next_at is not null`,
  };
}
