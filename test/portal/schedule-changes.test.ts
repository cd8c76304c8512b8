// What becomes of a schedule when its report or its owner changes.
import { expect, test } from "vitest";
import { DROP } from "../../lib/portal/schedules/mismatches.ts";
import { numbersIn, numbersReport, poll, scheduleForm, startJobs } from "../support/jobs.ts";

const filteredBy = (name, options = ["1", "2", "3"]) =>
  numbersReport({
    params: `{ ${name}: param.choice({ options: ${JSON.stringify(options)}, optional: true }) }`,
    more: `.filter("${name}", (row, value) => eq(row.text, value))`,
  });

/** Saves a schedule for the report `before`, and then finds `after` in that report's place. */
async function scheduleThenChangeReport(before, after, fields) {
  const site = await startJobs({ reports: { before, numbers: after } });
  const { scheduleService } = await site.user("owner");
  const id = await scheduleService.save(scheduleForm({ report: "before", ...fields }));
  await site.sql`update greenbar.schedule set brief = brief || '{"report": "numbers"}'`;
  const mismatches = async () => scheduleService.mismatches(await scheduleService.get(id), "numbers");
  return { site, scheduleService, id, mismatches };
}

async function mailedNumbers(site, scheduleService, id) {
  const job = await scheduleService.sendNow(id);
  site.startWorker();
  await poll(() => site.jobOf(job)).toMatchObject({ state: "done" });
  return numbersIn(site.mailbox.to(/^reader@/)[0]);
}

test("a renamed parameter is shown, cannot be saved away unseen, and can move to its new name", async () => {
  const { site, scheduleService, id, mismatches } = await scheduleThenChangeReport(
    filteredBy("old"),
    filteredBy("fresh"),
    {
      query: "old=2",
    },
  );
  expect(await mismatches()).toEqual([{ kind: "parameter", name: "old", values: ["2"] }]);
  expect(await scheduleService.isOutdated(await scheduleService.get(id))).toBe(true);
  await expect(scheduleService.save(scheduleForm({ query: "fresh=" }), id)).rejects.toThrow('"old" no longer fits');
  await expect(scheduleService.save(scheduleForm({ decisions: { old: "nothing" } }), id)).rejects.toThrow(
    "no such parameter",
  );
  await scheduleService.save(scheduleForm({ query: "fresh=", decisions: { old: "fresh" } }), id);
  expect(await mismatches()).toEqual([]);
  expect(await mailedNumbers(site, scheduleService, id)).toEqual([2]);
});

test("with a parameter removed the run fails, until the owner chooses to go on without it", async () => {
  const { site, scheduleService, id } = await scheduleThenChangeReport(filteredBy("old"), numbersReport(), {
    query: "old=2",
  });
  const job = await scheduleService.sendNow(id);
  site.startWorker();
  await poll(() => site.jobOf(job)).toMatchObject({ state: "failed" });
  await scheduleService.save(scheduleForm({ decisions: { old: DROP } }), id);
  expect(await mailedNumbers(site, scheduleService, id)).toEqual([1, 2, 3]);
});

test("a value that is no longer offered cannot be left blank unseen", async () => {
  const { scheduleService, id, mismatches } = await scheduleThenChangeReport(
    filteredBy("pick"),
    filteredBy("pick", ["1"]),
    {
      query: "pick=2",
    },
  );
  expect(await mismatches()).toMatchObject([{ kind: "value", name: "pick", values: ["2"] }]);
  await expect(scheduleService.save(scheduleForm({ query: "pick=" }), id)).rejects.toThrow('"pick" no longer fits');
  await scheduleService.save(scheduleForm({ query: "pick=1", decisions: { pick: "on" } }), id);
  expect((await scheduleService.get(id)).spec.options.params).toEqual({ pick: ["1"] });
});

test("a delivery mode and a format that are gone are shown, and must be chosen anew", async () => {
  const bursting = numbersReport({ more: '.groupBy("n", { burst: true })' });
  const { site, scheduleService, id, mismatches } = await scheduleThenChangeReport(bursting, numbersReport(), {
    mode: "zip",
  });
  await site.sql`update greenbar.schedule set brief = jsonb_set(brief, '{options,format}', '"md"')`;
  expect(await mismatches()).toEqual([{ kind: "mode" }, { kind: "format", format: "md" }]);
  await expect(scheduleService.save(scheduleForm({ mode: "" }), id)).rejects.toThrow("Choose how");
  await expect(scheduleService.save(scheduleForm({ format: "" }), id)).rejects.toThrow("Choose a format");
});

test("a schedule whose report is gone can be pointed at another, with its filter", async () => {
  const { site, scheduleService, id } = await scheduleThenChangeReport(filteredBy("pick"), filteredBy("pick"), {
    query: "pick=3",
  });
  await site.sql`update greenbar.schedule set brief = brief || '{"report": "gone"}'`;
  expect(await scheduleService.isOutdated(await scheduleService.get(id))).toBe(true);
  await scheduleService.save(scheduleForm({ query: "pick=3" }), id);
  expect(await mailedNumbers(site, scheduleService, id)).toEqual([3]);
});

test("nobody can make a schedule run with its new owner's rights before that owner has accepted it", async () => {
  const numbers = numbersReport({ more: '.scope((row, user) => user.roles.includes("finance") || eq(row.text, "1"))' });
  const site = await startJobs({ reports: { numbers } });
  const giver = (await site.user("giver")).scheduleService;
  const newOwner = (await site.user("heir", { roles: ["finance"] })).scheduleService;
  const administrator = (await site.user("admin", { roles: ["admin"] })).scheduleService;
  const id = await giver.save(scheduleForm());
  await expect(newOwner.handOver(id, "heir@example.com")).rejects.toThrow("no such schedule");
  await expect(giver.handOver(id, "nobody@example.com")).rejects.toThrow("no active user");
  await giver.handOver(id, "Heir@example.com");

  await expect(giver.setPaused(id, false)).rejects.toThrow("no such schedule");
  await expect(giver.save(scheduleForm({ accepted: true }), id)).rejects.toThrow("no such schedule");
  await administrator.setPaused(id, true);
  await expect(administrator.setPaused(id, false)).rejects.toThrow("until its new owner has accepted");
  await expect(administrator.save(scheduleForm({ accepted: true }), id)).rejects.toThrow("no such schedule");
  await expect(newOwner.sendNow(id)).rejects.toThrow("until its new owner has accepted");
  await expect(newOwner.save(scheduleForm(), id)).rejects.toThrow("until its new owner has accepted");
  expect((await newOwner.get(id)).nextAt).toBeNull();
  site.startWorker();
  await poll(() => site.mailbox.to(/^heir@/).map(({ subject }) => subject)).toEqual(["Handed to you: Numbers"]);

  await newOwner.save(scheduleForm({ accepted: true }), id);
  expect((await newOwner.get(id)).nextAt).not.toBeNull();
  expect(await mailedNumbers(site, newOwner, id)).toEqual([1, 2, 3]);
});

test("a disabled owner's schedules pause, and each administrator gets one mail that names them", async () => {
  const site = await startJobs();
  const { scheduleService } = await site.user("leaver");
  const administrator = (await site.user("admin", { roles: ["admin"] })).scheduleService;
  await site.user("second", { roles: ["admin"] });
  const id = await scheduleService.save(scheduleForm({ name: "Weekly" }));
  await scheduleService.save(scheduleForm({ name: "Monthly" }));
  await site.makeAllDue();
  await site.services.accounts.change("test", "leaver@example.com", { disabled: true });
  site.startWorker();
  site.startWorker();
  await poll(() => site.mailbox.mails.length).toBe(2);
  await poll(() => site.sql`select from greenbar_queue.jobs`).toHaveLength(0);
  expect(site.mailbox.mails.map(({ recipient }) => recipient).sort()).toEqual([
    "admin@example.com",
    "second@example.com",
  ]);
  expect(site.mailbox.mails[0].text).toContain("Weekly");
  expect(site.mailbox.mails[0].text).toContain("Monthly");
  expect(await site.states()).toEqual([]);
  await expect(administrator.setPaused(id, false)).rejects.toThrow("Its owner is disabled");

  await site.services.accounts.change("test", "leaver@example.com", { disabled: false });
  await administrator.setPaused(id, false);
  expect(await scheduleService.get(id)).toMatchObject({ pauseReason: null, nextAt: expect.any(Date) });
});
