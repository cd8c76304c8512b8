// When schedules run, and which recipients their mails may have.
import fc from "fast-check";
import { expect, test } from "vitest";
import { createTranslator } from "../../lib/i18n/translate.ts";
import { checkDomain } from "../../lib/jobs/mail-domains.ts";
import { nextOccurrence } from "../../lib/jobs/next-occurrence.ts";
import { parseRecipients } from "../../lib/jobs/recipients.ts";
import { parseScheduleTime } from "../../lib/jobs/schedule-time.ts";
import { DEFAULT_RECURRENCE, fromCron, toCron } from "../../lib/portal/schedules/recurrence.ts";
import { describeTimes } from "../../lib/portal/schedules/recurrence-words.ts";
import { sql } from "../support/database.ts";

function timesOf(when, zone, after, count) {
  const times = [new Date(after)];
  while (times.length <= count) times.push(nextOccurrence(parseScheduleTime(when), zone, times.at(-1)));
  return times.slice(1).map((time) => time.toISOString().slice(0, 16));
}

test.each([
  ["Every weekday at 7:30", "30 7 * * 1-5"],
  ["daily at 12 am", "0 0 * * *"],
  ["every Monday, Wed and Friday at 6.15pm", "15 18 * * 1,3,5"],
  ["on the 15th of every month at noon", "0 12 15 * *"],
  ["every month on the 1st at 6", "0 6 1 * *"],
  ["the last day of every quarter at 23:59", "59 23 L 3,6,9,12 *"],
  ["every 15 minutes", "*/15 * * * *"],
  [" 0 6  * * mon-fri", "0 6 * * MON-FRI"],
])("%s is %s", (words, cron) => expect(parseScheduleTime(words)).toBe(cron));

test.each([
  ["sometimes", "write it like"],
  ["every day at 25", "write it like"],
  ["the 31st of every month at 6", "the last day"],
  ["every 7 minutes", "evenly"],
  ["every 0 hours", "evenly"],
  ["0 6 30 2 *", "no day and time"],
  ["61 6 * * *", "no day and time"],
  ["* * * * * *", "five fields"],
  ["0 6 * * 0,8", "no day and time"],
  ["0 6 * * 1,,2", "no day and time"],
  ["*,61 6 * * *", "no day and time"],
])("%s is refused", (words, reason) => expect(() => parseScheduleTime(words)).toThrow(reason));

test.each([
  ["0 6 * * 0,7", "0 6 * * 0"],
  ["0 6 * * sun,5-7", "0 6 * * 0,5,6"],
  ["0 6 * * 0-7", "0 6 * * *"],
  ["0 6 * * fri-sun", "0 6 * * 0,5,6"],
  ["0 6 * * mon-thu,3-5", "0 6 * * 1-5"],
  ["*/20,*/30 6 * * *", "0,20,30,40 6 * * *"],
  ["0 6-9,8-10,9 * * *", "0 6-10 * * *"],
  ["0 6 1,1-2,L,L * *", "0 6 1,2,L * *"],
  ["0 6 1 jan,1-3 *", "0 6 1 1-3 *"],
  ["0 6 *,5 * 1", "0 6 * * 1"],
  ["0 6 * * 5L,1,1", "0 6 * * 1,5L"],
])("%s runs when %s does", (overlapping, plain) => {
  const expected = [new Date("2026-01-01T00:00Z")];
  while (expected.length <= 12) expected.push(nextOccurrence(plain, "UTC", expected.at(-1)));
  expect(timesOf(overlapping, "UTC", expected[0], 12)).toEqual(
    expected.slice(1).map((time) => time.toISOString().slice(0, 16)),
  );
});

// Berlin's clocks skip 02:00 to 03:00 on 29 March 2026, and repeat that hour on 25 October.
test("a time that the clocks skip runs once, an hour later; one that they repeat runs once", () => {
  expect(timesOf("every day at 2:30", "Europe/Berlin", "2026-03-28T00:00Z", 3)).toEqual([
    "2026-03-28T01:30",
    "2026-03-29T01:30",
    "2026-03-30T00:30",
  ]);
  expect(timesOf("every day at 2:30", "Europe/Berlin", "2026-10-24T12:00Z", 2)).toEqual([
    "2026-10-25T00:30",
    "2026-10-26T01:30",
  ]);
});

test("an hourly schedule keeps its pace through both changes", () => {
  for (const day of ["2026-03-29", "2026-10-25"])
    expect(timesOf("every hour", "Europe/Berlin", `${day}T00:00Z`, 3)).toEqual(
      [1, 2, 3].map((hour) => `${day}T0${hour}:00`),
    );
});

test("in any zone, a daily schedule runs once on each day of the year, at its time by PostgreSQL's clock", async () => {
  const zones = fc.constantFrom(
    "America/New_York",
    "America/Santiago",
    "Australia/Lord_Howe",
    "Europe/London",
    "Asia/Kathmandu",
    "Africa/Cairo",
  );
  await fc.assert(
    fc.asyncProperty(zones, fc.integer({ min: 0, max: 4 }), fc.constantFrom(0, 15, 45), async (zone, hour, minute) => {
      const times = timesOf(`${minute} ${hour} * * *`, zone, "2025-01-10T12:00Z", 330).map((time) => `${time}Z`);
      const [found] = await sql`
        select count(distinct wall::date)::int as days, max(wall::date) - min(wall::date) + 1 as span,
          count(*) filter (where wall::time <> make_time(${hour}::int, ${minute}::int, 0))::int as shifted
        from (select time::timestamptz at time zone ${zone} as wall from unnest(${times}::text[]) as time) as t`;
      expect(found).toMatchObject({ days: 330, span: 330 });
      expect(found.shifted).toBeLessThanOrEqual(1);
    }),
    { seed: 3, numRuns: 8 },
  );
});

test("recipients are read as people paste them, and nothing that could lead elsewhere is", () => {
  expect(
    parseRecipients('"Accounts, North" <a@example.com>; Sales <b@example.com>\r\nc@example.com  A@example.com,'),
  ).toEqual(["A@example.com", "b@example.com", "c@example.com"]);
  for (const typed of [
    "a",
    '"a@other.test"@example.com',
    "a%other.test@example.com",
    "a@example.com\r\nBcc: b",
    "a@b@example.com",
  ])
    expect(() => parseRecipients(typed), typed).toThrow("is not an email address");
});

const DOMAINS = ["example.com", "*.example.org"];

test.each(["a@EXAMPLE.com", "a@x.example.org"])(
  "a domain allows itself, and with a star those below it: %s",
  (address) => {
    expect(() => checkDomain(address, DOMAINS)).not.toThrow();
  },
);

test.each(["a@x.example.com", "a@badexample.org", "a@example.com.test"])("a domain allows no other: %s", (address) => {
  expect(() => checkDomain(address, DOMAINS)).toThrow("Mail may not go to");
});

test.each([
  ["every 15 minutes", "Every 15 minutes"],
  ["0 * * * *", "Every hour"],
  ["20 */6 * * *", "Every 6 hours, at minute 20"],
  ["every day at midnight", "Every day at 12:00 AM"],
  ["every weekday at 7:30", "Monday to Friday at 7:30 AM"],
  ["05 18 * * 5-7", "Every Friday, Saturday, and Sunday at 6:05 PM"],
  ["the 15th of every month at 6", "Day 15 of every month at 6:00 AM"],
  ["the last day of every quarter at 6", "The last day of every quarter at 6:00 AM"],
  ["the first day of every year at 6", "Every year on January 1 at 6:00 AM"],
  ["0 6 L 2 *", "Every year on the last day of February at 6:00 AM"],
])("the controls express %s, and give the same times back", (when, words) => {
  const cron = parseScheduleTime(when);
  const translate = createTranslator({ locale: "en", dictionary: {} });
  expect(describeTimes({ cron, when }, translate, "en").replace(/\s/g, " ")).toBe(words);
  const after = new Date("2026-02-27T18:10Z");
  expect(nextOccurrence(toCron(fromCron(cron)), "UTC", after)).toEqual(nextOccurrence(cron, "UTC", after));
});

test.each([
  "0 6,18 * * *",
  "*/7 * * * *",
  "*/15 * * * 1-5",
  "0 6 31 * *",
  "0 6 1 * 1",
  "0 6 * * 1#2",
  "0 6 L 1,4,7,10 *",
])("%s is beyond the controls, and is shown as it is", (when) =>
  expect(describeTimes({ cron: parseScheduleTime(when), when }, String, "en")).toBe(when),
);

test.each([
  [{ weekdays: [] }, "at least one day"],
  [{ time: "" }, "time of day"],
  [{ repeat: "hours", minute: "60" }, "from 0 to 59"],
  [{ repeat: "month", day: "31" }, "what the form offers"],
  [{ repeat: "never" }, "what the form offers"],
])("controls that hold %j are refused", (fields, reason) =>
  expect(() => toCron({ ...DEFAULT_RECURRENCE, ...fields })).toThrow(reason),
);
