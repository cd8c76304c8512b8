// Invitations, forgotten passwords, second factors, sessions, and the deleting of users, on a real database and SMTP server.
import { createHmac } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { Secret } from "otpauth";
import { afterAll, beforeEach, describe, expect, test } from "vitest";
import { SecondFactorPolicy } from "../../lib/access/second-factor-policy.ts";
import { SecondFactors } from "../../lib/access/second-factors.ts";
import { Sessions } from "../../lib/access/sessions.ts";
import { deleteUser } from "../../lib/portal/accounts/delete-user.ts";
import { createPortal, openServices } from "../../lib/portal/wiring.ts";
import { projectFolder } from "../support/folder.ts";
import { poll } from "../support/jobs.ts";
import { startMailbox } from "../support/mailbox.ts";
import { greenbar } from "../support/processes.ts";
import { freshDatabase, PASSWORD } from "../support/visitor.ts";

const HOME = "198.51.100.1";
const NEW_PASSWORD = "another long password";
const mailbox = await startMailbox();
const cwd = projectFolder();
const url = await freshDatabase();
const env = {
  DATABASE_URL: url,
  GREENBAR_DATABASE_URL: url,
  GREENBAR_URL: "https://reports.example.com",
  GREENBAR_SECRET: "a secret for the tests",
  GREENBAR_EMBED_SECRET: "a secret for the tests",
};
const services = await openServices(cwd, { ...env, SMTP_URL: `smtp://127.0.0.1:${mailbox.port}` });
const { accounts, store, audit } = services;
const sql = store.$client;
const portal = createPortal(services, "http://127.0.0.1");
const { signIn, passwordLinks: links } = portal;
const policy = new SecondFactorPolicy(store, audit);
const sessions = new Sessions(store);
const { passwordHash } = await accounts.add("test", "first@example.com", { password: PASSWORD });

beforeEach(async () => {
  mailbox.mails.length = 0;
  for (const table of ["account", "account_policy", "audit_event", "sign_in_attempt", "address_attempt"])
    await sql`delete from greenbar.${sql(table)}`;
});
afterAll(async () => {
  services.mailer.close();
  await Promise.all([services.engine.close(), mailbox.stop()]);
  rmSync(cwd, { recursive: true });
});

/** Hashing is slow, so all share one hash. */
async function addUser(name, roles = []) {
  const { id } = await accounts.add("test", `${name}@example.com`, { roles });
  await sql`update greenbar.account set password_hash = ${passwordHash} where id = ${id}`;
  return accounts.get(id);
}
const tokenIn = ({ text }) => /^https:\/\/reports\.example\.com\/sign-in\/password\?token=(\S+)$/m.exec(text)[1];
const details = async () =>
  (await sql`select detail from greenbar.audit_event order by id`).map(({ detail }) => detail);
const successes = async (promises) =>
  (await Promise.allSettled(promises)).filter(({ status }) => status === "fulfilled");
const startSession = (account) => sessions.start(account, { address: HOME, userAgent: "Firefox" });

async function resetToken({ email }) {
  await links.requestReset(email, HOME);
  await poll(() => mailbox.mails.length).toBe(1);
  return tokenIn(mailbox.mails.pop());
}

/** RFC 4226, section 5.3, over the 30-second steps of RFC 6238. */
function appCode(secret, stepsAhead = 0) {
  const counter = Buffer.alloc(8);
  counter.writeBigUInt64BE(BigInt(Math.floor(Date.now() / 30_000) + stepsAhead));
  const digest = createHmac("sha1", Secret.fromBase32(secret).bytes).update(counter).digest();
  return String((digest.readUInt32BE(digest[19] & 15) & 0x7fffffff) % 1e6).padStart(6, "0");
}

async function enrol(user) {
  const challenge = await signIn.createChallenge(user);
  const { newSecret: secret } = await signIn.findChallenge(challenge);
  const firstCode = appCode(secret);
  const { account, recoveryCodes } = await signIn.byCode(challenge, firstCode, HOME);
  const enter = async (code) => signIn.byCode(await signIn.createChallenge(account), code, HOME);
  return { account, secret, firstCode, recoveryCodes, enter };
}

describe("links", () => {
  test("an invitation is stored hashed, outlasts a short password, and works once, even for two at once", async () => {
    const { email } = await accounts.add("test", "new@example.com", {});
    await links.invite("test", email);
    expect(await links.invite("test", email)).toEqual({});
    const [replaced, token] = mailbox.mails.map(tokenIn);
    expect(await links.find(replaced)).toBeUndefined();
    expect(JSON.stringify([await sql`select * from greenbar.one_time_token`, await details()])).not.toContain(token);
    await expect(links.setPassword(token, "short", HOME)).rejects.toThrow("needs 10");
    expect(await successes([1, 2].map(() => links.setPassword(token, PASSWORD, HOME)))).toHaveLength(1);
    await expect(links.invite("test", email)).rejects.toThrow("has a password already");
    expect(await details()).toContain(`new password by invitation; from ${HOME}`);
  });

  test("an invitation that the mail server refuses is given to the administrator", async () => {
    const { email } = await accounts.add("test", "bounce@example.com", {});
    expect(await links.invite("test", email)).toEqual({
      link: expect.stringContaining("?token="),
      mailFailure: expect.stringContaining("No such mailbox"),
    });
  });

  test("every email gets the same answer and limit, and only an enabled account with a password gets mail", async () => {
    await addUser("real");
    await accounts.change("test", (await addUser("disabled")).id, { disabled: true });
    await accounts.add("test", "robot@example.com", {});
    for (const name of ["real", "disabled", "robot", "ghost"]) {
      const requests = Array.from({ length: 12 }, () => links.requestReset(`${name}@example.com`, HOME));
      expect((await successes(requests)).map(({ value }) => value)).toEqual(Array(10).fill(undefined));
    }
    await poll(async () => (await details()).filter((detail) => detail.includes("reset requested")).length).toBe(40);
    await poll(() => mailbox.mails.map(({ recipient }) => recipient)).toEqual(Array(3).fill("real@example.com"));
    expect(await signIn.byPassword("real@example.com", PASSWORD, HOME)).toHaveProperty("account");
  });

  test("a link is void after its hour, and after the account was disabled; a challenge is no link", async () => {
    const user = await addUser("user");
    const expired = await resetToken(user);
    await sql`update greenbar.one_time_token set expires_at = expires_at - interval '1 hour'`;
    await expect(links.setPassword(expired, NEW_PASSWORD, HOME)).rejects.toThrow("has expired");
    expect(await links.find(await signIn.createChallenge(user))).toBeUndefined();
    const token = await resetToken(user);
    expect(await signIn.findChallenge(token)).toBeUndefined();
    for (const disabled of [true, false]) await accounts.change("test", user.id, { disabled });
    expect(await links.find(token)).toBeUndefined();
  });
});

describe("a second factor", () => {
  test("takes each code once, even from two at once, and none that is far from now", async () => {
    const { secret, firstCode, recoveryCodes, enter } = await enrol(await addUser("user"));
    await expect(enter(firstCode)).rejects.toThrow("used already");
    await expect(enter(appCode(secret, 3))).rejects.toThrow("not right");
    const next = appCode(secret, 1);
    const inArabicDigits = next.replace(/\d/g, (digit) => "٠١٢٣٤٥٦٧٨٩"[digit]);
    expect(await successes([inArabicDigits, inArabicDigits].map(enter))).toHaveLength(1);
    const recovery = ` ${recoveryCodes[0].toUpperCase()} `;
    expect(await successes([recovery, recovery].map(enter))).toHaveLength(1);
    const stored = JSON.stringify(await sql`select * from greenbar.second_factor`);
    for (const text of [secret, recoveryCodes[1].replaceAll("-", "")]) expect(stored).not.toContain(text);
  });

  test("allows 5 guesses from all addresses, and a reset link neither skips it nor gives more", async () => {
    const { account, recoveryCodes, enter } = await enrol(await addUser("user"));
    const session = await startSession(account);
    const first = await signIn.createChallenge(account);
    await successes(Array.from({ length: 9 }, (_, index) => signIn.byCode(first, "wrong", `192.0.2.${index}`)));
    expect((await details()).filter((detail) => detail.startsWith("second factor; from"))).toHaveLength(5);
    await links.setPassword(await resetToken(account), NEW_PASSWORD, HOME);
    expect(await sessions.find(session)).toBeUndefined();
    await expect(enter(recoveryCodes[0])).rejects.toThrow("expired");
    const { challenge } = await signIn.byPassword(account.email, NEW_PASSWORD, HOME);
    expect((await signIn.findChallenge(challenge)).newSecret).toBeUndefined();
    await expect(signIn.byCode(challenge, recoveryCodes[0], HOME)).rejects.toThrow("too many attempts");
    await accounts.unlock("test", account.id);
    expect((await signIn.byCode(challenge, recoveryCodes[0], HOME)).account.id).toBe(account.id);
    await expect(signIn.byCode(challenge, recoveryCodes[1], HOME)).rejects.toThrow("expired");
  });

  test("when required, signs out those without one, and gives each sign-in a secret of its own", async () => {
    const without = await addUser("without");
    const { account } = await enrol(await addUser("with"));
    const ids = await Promise.all([without, account].map(startSession));
    await policy.requireOfAll("test", true);
    const live = await Promise.all(ids.map((id) => sessions.find(id)));
    expect(live.map((session) => session?.account.email)).toEqual([undefined, "with@example.com"]);
    const { challenge } = await signIn.byPassword(without.email, PASSWORD, HOME);
    const found = await signIn.findChallenge(challenge);
    expect((await enrol(found.account)).secret).not.toBe(found.newSecret);
    await expect(signIn.byCode(challenge, appCode(found.newSecret), HOME)).rejects.toThrow("expired");
  });

  test("after the project's secret has changed, takes only recovery codes", async () => {
    const { account, secret, recoveryCodes } = await enrol(await addUser("user"));
    const changed = new SecondFactors(store, audit, "quite another secret");
    await expect(changed.verify(account, appCode(secret, 1), HOME)).rejects.toThrow("secret has changed");
    expect(await changed.verify(account, recoveryCodes[0], HOME)).toBe("recovery code");
  });

  test("survives a backup and a restore", async () => {
    const { account, secret, enter } = await enrol(await addUser("user"));
    const run = (...args) => greenbar(args, { cwd, env });
    const file = join(cwd, "portal.backup");
    expect(await run("backup", file)).toMatchObject({ code: 0 });
    await policy.remove("test", account);
    expect(await policy.status(account)).toMatchObject({ enabled: false });
    expect(await run("restore", file, "--no-safety-copy")).toMatchObject({ code: 0 });
    expect((await enter(appCode(secret, 1))).account.id).toBe(account.id);
  });
});

describe("removing users", () => {
  test("schedules are handed on, paused, and the audit is kept", async () => {
    const leaver = await addUser("leaver");
    const heir = await addUser("heir");
    await sql`insert into greenbar.schedule (account_id, brief, "when", cron, time_zone, next_at)
      values (${leaver.id}, '{"name": "Weekly", "report": "sales"}', 'every hour', '0 * * * *', 'UTC', now())`;
    await expect(deleteUser(services, "test", leaver.email, undefined)).rejects.toThrow("has schedules");
    await expect(deleteUser(services, "test", leaver.email, leaver.email)).rejects.toThrow("its owner already");
    await expect(deleteUser(services, "test", leaver.email, "ghost@example.com")).rejects.toThrow("no active user");
    await deleteUser(services, "test", leaver.email, heir.email);
    expect(await accounts.find(leaver.id)).toBeUndefined();
    expect(await sql`select account_id, next_at, pause_reason from greenbar.schedule`).toEqual([
      { account_id: heir.id, next_at: null, pause_reason: "handed-over" },
    ]);
    expect((await audit.search({ text: leaver.email })).map(({ detail }) => detail)).toEqual([
      'schedule "Weekly" handed over to heir@example.com, as leaver@example.com was deleted',
      "deleted",
      "added; roles: none",
    ]);
  });

  const REMOVALS = {
    deleting: ({ id }) => deleteUser(services, "test", id, undefined),
    disabling: ({ id }) => accounts.change("test", id, { disabled: true }),
    demoting: ({ id }) => accounts.change("test", id, { roles: ["sales"] }),
  };

  test.each(Object.keys(REMOVALS))("%s all administrators at once leaves one who can sign in", async (way) => {
    await accounts.add("test", "invited@example.com", { roles: ["admin"] });
    const administrators = await Promise.all(["a", "b", "c", "d"].map((name) => addUser(name, ["admin"])));
    const results = await Promise.allSettled(administrators.map(REMOVALS[way]));
    expect(results.flatMap(({ reason }) => reason?.message ?? [])).toEqual([
      expect.stringContaining("last administrator"),
    ]);
  });
});

test("the command line invites without SMTP, resets and requires a second factor, and spares the last administrator", async () => {
  const { account } = await enrol(await addUser("admin", ["admin"]));
  await accounts.add("test", "new@example.com", {});
  const run = (...args) => greenbar(args, { cwd, env });
  const [invited, deleted] = await Promise.all([
    run("user", "invite", "new@example.com"),
    run("user", "delete", account.email, "--schedules-to", "new@example.com"),
    run("second-factor", "reset", account.email),
    run("second-factor", "require", "--all"),
  ]);
  expect((await links.find(tokenIn({ text: invited.stdout }))).account.email).toBe("new@example.com");
  expect(deleted).toMatchObject({ code: 1, stderr: expect.stringContaining("last administrator") });
  expect(await policy.status(account)).toMatchObject({ enabled: false, required: true });
});
