// What a schedule's mail holds, and whether it is sent at all: its subject, its body and its threshold.
import JSZip from "jszip";
import { expect, test } from "vitest";
import { numbersReport, poll, scheduleForm, startJobs } from "../support/jobs.ts";

/** Four bills of two shops. The amounts add up to 0.30 in the north, and past what a float can hold in the south. */
const bills = (more = "", amount = `{ total: "sum" }`) => `
  import { eq, sql } from "drizzle-orm";
  import { expr, report } from "greenbar";
  export default report({ title: "Bills" })
    .query(({ db }) => db.select({
      shop: expr.text\`shop\`.as("shop"), email: expr.text\`shop || '@example.com'\`.as("email"),
      note: expr.text\`note\`.as("note"), amount: expr.decimal\`amount\`.as("amount"),
      code: expr.text\`code\`.as("code"), nothing: expr.decimal\`null::numeric\`.as("nothing"),
    }).from(sql\`(values ('north', '<script>a</script>', 0.10, 'EUR'), ('north', 'Tea & cake', 0.20, 'EUR'),
      ('south', 'c', 9007199254740992.00, 'EUR'), ('south', 'd', 0.01, 'USD')) as bill (shop, note, amount, code)\`))
    .groupBy("shop", { burst: { to: "email" } })
    .variables((v) => ({ running: v.sum("amount", { reset: { group: "shop" } }), mean: v.average("nothing") }))
    .variables((v) => ({ twice: v.derived(({ vars }) => vars.running.times(2)), own: v.derived(({ row }) => row.amount) }))
    ${more}.table({ note: {}, amount: ${amount} });`;

const when = (figure, comparison, value) => ({ threshold: { figure, comparison, value } });

/** Saves a schedule for each set of fields, named by its key, and sends them all. Returns their ended jobs by name. */
async function sendAll(site, { scheduleService }, schedules, beforeSending = () => undefined) {
  const ids = [];
  for (const [name, fields] of Object.entries(schedules))
    ids.push(await scheduleService.save(scheduleForm({ report: "bills", name, ...fields })));
  await beforeSending(ids);
  for (const id of ids) await scheduleService.sendNow(id);
  site.startWorker();
  await poll(() => site.sql`select from greenbar.job where state in ('queued', 'running')`).toHaveLength(0);
  return Object.fromEntries((await site.sql`select * from greenbar.job`).map((job) => [job.brief.name, job]));
}

const wordText = async (bytes) => (await JSZip.loadAsync(bytes)).file("word/document.xml").async("string");
const statesOf = (jobs) => Object.fromEntries(Object.entries(jobs).map(([name, { state }]) => [name, state]));
const subjectsTo = (site, pattern) =>
  site.mailbox
    .to(pattern)
    .map(({ subject }) => subject)
    .sort();

test("a threshold compares exactly, over the owner's rows, and for each group of a burst", async () => {
  const site = await startJobs({
    reports: { bills: bills(), scoped: bills('.scope((row) => eq(row.shop, "north"))') },
  });
  const jobs = await sendAll(site, await site.user("owner"), {
    above: when("sum:amount", "above", "9,007,199,254,740,992.30"),
    notAbove: when("sum:amount", "above", "9007199254740992.31"),
    scoped: { report: "scoped", ...when("sum:amount", "equal", "0.3") },
    variable: when("variable:twice", "atLeast", "18014398509481984.62"),
    rows: when("rows:", "below", "4"),
    noValue: when("variable:mean", "notEqual", "1"),
    burst: { mode: "burst", ...when("variable:running", "atMost", "0.30") },
    noGroup: { mode: "burst", ...when("rows:", "above", "2") },
  });
  expect(statesOf(jobs)).toEqual({
    above: "done",
    notAbove: "skipped",
    scoped: "done",
    variable: "done",
    rows: "skipped",
    noValue: "skipped",
    burst: "done",
    noGroup: "skipped",
  });
  expect(subjectsTo(site, /./)).toEqual(["above", "burst: north", "scoped", "variable"]);
  expect(jobs.notAbove.outcome.figure).toBe("9007199254740992.31");
  expect(jobs.noValue.outcome.figure).toBeNull();
  expect(jobs.burst.outcome.skippedParts).toBe(1);
});

test("a figure that is gone, masked, of one row or in several currencies fails the job, and its owner is told", async () => {
  const reports = {
    bills: bills(),
    masked: bills('.mask("amount", { unlessRole: "finance" })'),
    mixed: bills("", `{ total: "sum", format: { number: "currency", currency: { field: "code" } } }`),
    empty: numbersReport({ count: 0 }),
  };
  const site = await startJobs({ reports });
  const owner = await site.user("owner");
  const { scheduleService } = owner;
  const save = (fields) => scheduleService.save(scheduleForm({ report: "bills", ...fields }));
  await expect(save({ report: "masked", ...when("sum:amount", "above", "1") })).rejects.toThrow("Choose a figure");
  await expect(save(when("rows:", "constructor", "1"))).rejects.toThrow("Choose a figure");
  await expect(save(when("rows:", "above", "many"))).rejects.toThrow('"many" is not a number');
  await expect(save(when("rows:", "above", " "))).rejects.toThrow("Give the number");

  const schedules = {
    gone: { skipEmpty: true, ...when("sum:amount", "below", "1") },
    masked: { report: "masked", ...when("variable:twice", "below", "1") },
    mixed: { report: "mixed", ...when("sum:amount", "above", "1") },
    ofOneRow: when("variable:own", "above", "1"),
  };
  const jobs = await sendAll(site, owner, schedules, async ([gone]) => {
    await site.sql`update greenbar.schedule set brief = brief || '{"report": "empty"}' where id = ${gone}`;
    expect(await scheduleService.mismatches(await scheduleService.get(gone), "empty")).toMatchObject([
      { kind: "figure", figure: { name: "amount" } },
    ]);
  });
  expect(jobs.gone.error).toContain('no longer has the figure "sum(amount)"');
  expect(jobs.masked.error).toContain('"twice" is masked');
  expect(jobs.mixed.error).toContain("several currencies");
  expect(jobs.ofOneRow.error).toContain("a single row");
  await poll(() => subjectsTo(site, /^owner@/)).toEqual(Object.keys(schedules).map((name) => `Failed: ${name}`));
  expect(site.mailbox.to(/^reader@/)).toEqual([]);
});

test("a short report is the mail's body, a long one is attached, and Word files can be mailed and burst", async () => {
  const chart =
    '.bands((b) => [b.title([b.chart("bar", { x: "shop", y: { Bills: b.count() }, alt: "Bills by shop" })])])';
  const reports = { bills: bills(), charted: bills(chart), long: numbersReport({ count: 2000 }) };
  const site = await startJobs({ reports });
  await sendAll(site, await site.user("owner"), {
    alone: { report: "charted", body: "alone", subject: " Our\r\nbills ", message: "Dear <all>,\nhere." },
    long: { report: "long", body: "alone" },
    view: { body: "alone", query: "_filter.note=tea" },
    word: { format: "docx" },
    burst: { mode: "burst", format: "docx", body: "withFile" },
  });
  const mail = (subject) => site.mailbox.mails.find((each) => each.subject === subject);
  const fileNames = (subject) => mail(subject).attachments.map(({ filename }) => filename);

  const { html, text, attachments } = mail("Our bills");
  expect(html).toContain("Dear &#60;all&#62;,<br>here.");
  expect(html).toContain("9,007,199,254,740,992.31");
  expect(html).not.toMatch(/<script|<style|<svg|class=|data:/);
  expect(text).toContain("[Bills by shop]");
  expect(text).toContain("<script>a</script> | 0.10\nTea & cake | 0.20");
  expect(attachments).toMatchObject([{ mimeType: "image/png", disposition: "inline" }]);
  expect(html).toContain(`src="cid:${attachments[0].contentId.slice(1, -1)}" alt="Bills by shop"`);

  expect(mail("view").text).toContain("Tea & cake");
  expect(mail("view").text).not.toContain("script");

  expect(mail("long").html).toBeUndefined();
  expect(fileNames("long")).toEqual(["long.csv"]);

  expect(mail("burst: north").html).toContain("Tea &#38; cake");
  expect(mail("burst: north").html).not.toMatch(/south|9,007/);
  expect(["word", "burst: north", "burst: south"].flatMap(fileNames)).toEqual([
    "bills.docx",
    "north.docx",
    "south.docx",
  ]);
  const northText = await wordText(mail("burst: north").attachments[0].content);
  expect(northText).toContain("Tea &amp; cake");
  expect(northText).not.toContain("south");
  expect(await wordText(mail("word").attachments[0].content)).toContain("9,007,199,254,740,992.31");
});
