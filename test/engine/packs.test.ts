// A pack is one document of several reports, each of which keeps its own settings and access rules.

import { eq, sql as raw } from "drizzle-orm";
import { text } from "drizzle-orm/pg-core";
import { pack, param, renderer, report } from "greenbar";
import { describe, expect, test } from "vitest";
import { accountAsCaller } from "../../lib/access/caller.ts";
import { Engine } from "../../lib/engine/engine.ts";
import { mayOpenJob } from "../../lib/jobs/job-access.ts";
import { counting, reportOver, sql, tableOf, url } from "../support/database.ts";
import { documentsProject } from "../support/documents.ts";
import { writeFiles } from "../support/folder.ts";
import { numbersReport, poll, scheduleForm, startJobs } from "../support/jobs.ts";
import { readPdf } from "../support/pdf.ts";
import { testProject } from "../support/project.ts";
import { readWorkbook } from "../support/workbook.ts";

const own = renderer({ format: "own", contentType: "text/plain", async *render() {} });
const project = await testProject({
  config: { themes: { large: { fontSize: 18 }, red: { color: "#cc0000" } }, renderers: [own] },
  files: { "reports/_card.typ": "#set page(width: 200pt, height: 100pt)\nFront #pagebreak() Back" },
});
const documents = await documentsProject();
const sizesOf = ({ pages }) => pages.map(({ width, height }) => `${Math.round(width)}x${Math.round(height)}`);

const long = counting(70, { half: "(n - 1) / 60" }, { title: "Long", pdf: { contents: true } })
  .groupBy("half")
  .table({ n: {} });
const wide = counting(
  9,
  { x: "n * 1000.5" },
  { title: "Wide", locale: "de", page: { size: "letter", orientation: "landscape" } },
)
  .params({ only: param.integer({ max: 9 }) })
  .filter("only", (row, value) => eq(row.n, value))
  .table({ x: {} });
const board = pack({ title: "Board <&> {pack}", cover: true, contents: true })
  .params({ pick: param.integer({ default: 3 }) })
  .add(long)
  .add(wide, ({ params }) => ({ only: params.pick }))
  .add(wide, { only: 1 });

describe("a pack", () => {
  test("has a cover, contents, bookmarks and running numbers, and each part on its own paper", async () => {
    const pdf = await project.pdf(board, { now: new Date("2025-03-04T12:00Z") });
    const { pages, document } = pdf;
    expect(sizesOf(pdf)).toEqual(["595x842", "595x842", "595x842", "595x842", "792x612", "792x612"]);
    expect(pages[0].lines).toEqual(["Board <&> {pack}", "Pick: 3", "March 4, 2025"]);
    expect(pages[1].lines).toEqual(["Contents", "Long 3", "0 3", "1 4", "Wide 5", "Wide 6"]);
    expect(pages.slice(2).map(({ lines }) => lines.at(-1))).toEqual([
      "Long Page 3 of 6",
      "Long Page 4 of 6",
      "Wide Seite 5 von 6",
      "Wide Seite 6 von 6",
    ]);
    expect(pages[4].lines).toContain("3.001,5");
    const pageOf = async ({ dest }) => (await document.getPageIndex(dest[0])) + 1;
    const outline = await document.getOutline();
    expect(outline.map(({ title }) => title)).toEqual(["Contents", "Long", "Wide", "Wide"]);
    expect(await Promise.all([...outline, ...outline[1].items].map(pageOf))).toEqual([2, 3, 5, 6, 3, 4]);
    const links = await Promise.all((await pages[1].page.getAnnotations()).map(pageOf));
    expect([...new Set(links)]).toEqual([3, 4, 5, 6]);
    expect((await document.getMetadata()).info.Title).toBe("Board <&> {pack}");
  });

  test("counts contents of several pages, and the pages of a template", async () => {
    const many = counting(60, {}, { title: "Many", pdf: { contents: true } })
      .groupBy("n")
      .table({ n: {} });
    writeFiles(project.directory, {
      "reports/card.ts": `import { sql } from "drizzle-orm"; import { report } from "greenbar";
        export default report({ title: "Card" })
          .query(({ db }) => db.select({ n: sql\`n\`.as("n") }).from(sql\`generate_series(1, 1) n\`)).typst("./_card.typ");`,
      "reports/mixed.ts": `import { pack } from "greenbar"; import card from "./card.ts"; import many from "./${project.idOf(many)}.js";
        export default pack({ title: "Mixed" }).add(card).add(many);`,
    });
    const { pages } = await project.pdf("mixed");
    expect(pages[0].lines.slice(0, 3)).toEqual(["Contents", "Card 3", "Many 5"]);
    expect([pages[2].lines, pages[3].lines]).toEqual([["Front"], ["Back"]]);
    expect(pages[4].lines.at(-1)).toBe(`Many Page 5 of ${pages.length}`);
  });

  test("is a sheet for each part in Excel, and its parts in turn in the other formats", async () => {
    const { sheet } = await readWorkbook((await project.render(board, { format: "xlsx" })).bytes);
    expect(sheet.workbook.worksheets.map(({ name }) => name)).toEqual(["Long", "Wide", "Wide (2)"]);
    const { parts, metadata } = await project.json(board, { params: { pick: 2 } });
    expect(parts.map(({ records }) => records.length)).toEqual([70, 1, 1]);
    expect(metadata.rows).toBe(72);
    expect(await project.text(board, { format: "csv" })).toMatch(/\r\n\r\nn,x\r\n3,3001.5\r\n\r\nn,x\r\n1,1000.5\r\n$/);
    const html = await project.text(board, { format: "html" });
    expect(html.match(/\.gb-sheet table\{/g)).toHaveLength(1);
    expect(html).toMatch(/id="part-2".*3\.001,5.*id="part-3".*1\.000,5/s);
    expect(await project.text(board, { format: "svg", page: 2 })).toContain('viewBox="0 0 595');
    expect(await project.text(board, { format: "svg", page: 5 })).toContain('viewBox="0 0 792');
  });

  test("has its cover when no part has rows", async () => {
    const { pages, metadata } = await project.pdf(pack({ title: "Quiet", cover: true }).add(counting(0).table()));
    expect(pages[0].lines).toEqual(["Quiet", expect.stringMatching(/\d{4}$/)]);
    expect(metadata).toMatchObject({ rows: 0, pages: 2 });
  });

  test.each([
    [{ format: "own" }, "A pack cannot be made as own"],
    [{ format: "pdf", burst: true }, "cannot be burst"],
    [{ format: "svg", page: 7 }, "There is no page 7"],
    [{ params: { pick: 10 } }, "> only: It cannot be more than 9"],
  ])("refuses %j", async (options, message) => {
    expect((await project.failure(board, options)).message).toContain(message);
  });

  test("lists all the faults of its definition", async () => {
    const faulty = pack({ title: "Faulty", public: true, covr: true, watermark: "x" })
      .add(wide, { onyl: 1 })
      .add(board)
      .add(7);
    const { message } = await project.failure(faulty);
    for (const fault of [
      '"cover"?',
      "watermark",
      'Did you mean "only"?',
      "has no default",
      "cannot hold a pack",
      "add needs a report",
      "is not public",
    ])
      expect(message).toContain(fault);
    expect((await project.failure(pack({ title: "Empty" }))).message).toContain("at least one .add");
  });

  test("reads its parts from one snapshot, each in its own time zone", async () => {
    const { table, name } = await tableOf({ city: text() }, [{ city: "Oslo" }]);
    const cities = (timeZone) =>
      report({ title: "Cities", timeZone })
        .query(({ db }) => db.select({ zone: raw`current_setting('TimeZone')`.as("zone") }).from(table))
        .table();
    const insert = sql.unsafe(`insert into ${name} values (2, 'Rome')`);
    const inserting = counting(1)
      .variables((v) => ({ written: v.sum(() => Number(Boolean(insert.execute()))) }))
      .table();
    const waiting = counting(1, { slept: "pg_sleep(0.3)::text" }).table();
    const { parts } = await project.json(
      pack({ title: "P" }).add(cities("UTC")).add(inserting).add(waiting).add(cities("Asia/Tokyo")),
    );
    expect(await sql.unsafe(`select from ${name}`)).toHaveLength(2);
    expect([parts[0].records, parts[3].records]).toEqual([[{ zone: "UTC" }], [{ zone: "Asia/Tokyo" }]]);
  });

  test("applies each part's roles, scopes and masks, also through the cache", async () => {
    const cache = { seconds: 60 };
    const rows = [
      { city: "Oslo", email: "a@x.no" },
      { city: "Rome", email: "b@x.it" },
    ];
    const people = (await reportOver({ city: text(), email: text() }, rows, { cache }))
      .scope((row, user) => eq(row.city, user.attribute("city")))
      .mask("email", { unlessRole: "finance" })
      .table();
    const secret = counting(1, {}, { title: "Secret", roles: ["finance"], cache }).table();
    const both = pack({ title: "Both", cache }).add(people).add(secret);
    const read = (roles, city) => project.json(both, { user: { roles, attributes: { city } } });
    expect((await read(["finance"], "Oslo")).parts.map(({ records }) => records)).toEqual([
      [{ id: 1, ...rows[0] }],
      [{ n: 1 }],
    ]);
    const limited = await read([], "Rome");
    expect(limited.parts.map(({ records }) => records.map(({ city }) => city))).toEqual([["Rome"]]);
    expect(JSON.stringify(limited)).not.toMatch(/b@x|Secret/);
    expect(limited.metadata.warnings).toEqual([expect.stringContaining("left out")]);
    expect((await project.failure(both)).code).toBe("forbidden");
    expect((await project.failure(pack({ title: "Closed" }).add(secret))).code).toBe("not-found");
  });

  test("is scheduled and snapshotted, and a snapshot opens only for those who may see every part of it", async () => {
    const scope = '.scope((row, user) => user.roles.includes("finance") || eq(row.n, user.attribute("n")))';
    const site = await startJobs({
      reports: {
        outer: numbersReport({
          count: 4,
          more: `.bands((b) => [b.summary([b.subreport((inner) => inner
            .query(({ db }) => db.select({ m: sql\`m\`.as("m") }).from(sql\`generate_series(1, 2) m\`))
            .bands((r) => [r.detail([r.field("m")])]))])])`,
        }),
        scoped: numbersReport({ more: scope }),
        masked: numbersReport({ more: '.mask("text", { unlessRole: "hr" })', text: "'secret'::text" }),
        both: `import { pack } from "greenbar"; import a from "./scoped.ts"; import b from "./masked.ts"; import c from "./outer.ts";
          export default pack({ title: "Both", cover: true }).add(c).add(a).add(b);`,
      },
    });
    const users = {
      all: await site.user("all", { roles: ["finance", "hr"] }),
      finance: await site.user("finance", { roles: ["finance"] }),
      one: await site.user("one", { attributes: { n: "1" } }),
      two: await site.user("two", { attributes: { n: "2" } }),
    };
    const form = scheduleForm({ report: "both", format: "pdf", query: "_paper=letter&_orientation=" });
    await users.one.scheduleService.sendNow(await users.one.scheduleService.save(form));
    const made = [];
    for (const { jobService } of [users.all, users.one])
      made.push(await jobService.snapshot("both", new URLSearchParams(), "Kept", 1));
    site.startWorker();
    await poll(site.states).toEqual(["done", "done", "done"]);
    const [mail] = site.mailbox.mails;
    expect(sizesOf(await readPdf(mail.attachments[0].content))).toEqual(Array(4).fill("612x792"));

    async function readersOf(job, engine = site.services.engine) {
      const stored = { ...job, outcome: (await site.jobOf(job)).outcome };
      const readers = [];
      for (const [name, { account }] of Object.entries(users))
        if (await mayOpenJob(engine, accountAsCaller(account), stored)) readers.push(name);
      return readers;
    }
    expect(await readersOf(made[0])).toEqual(["all"]);
    expect(await readersOf(made[1])).toEqual(["all", "finance", "one"]);
    const emptied = await Engine.open(project.directory, { DATABASE_URL: url });
    expect(await readersOf(made[0], emptied)).toEqual(["all"]);
    expect(await readersOf(made[1], emptied)).toEqual(["all", "finance", "one"]);
    await emptied.close();
  });
});

test.skipIf(!documents)("the sample board pack has the records of its parts", async () => {
  const { parts } = await documents.json("board-pack", { params: { top: 2 } });
  const alone = await documents.json("best-countries", { params: { top: 2 } });
  expect(parts.map(({ report }) => report.id)).toEqual(["best-countries", "fiscal-quarters", "team"]);
  expect(parts[0].groups).toEqual(alone.groups);
  expect((await documents.pdf("board-pack")).pages[1].lines).toContain("Contents");
});

describe("a run's paper and theme", () => {
  const cached = counting(1, {}, { cache: { seconds: 60 }, theme: "large" }).table();
  const labels = counting(1)
    .flow({ columns: 3, direction: "across" })
    .columns(1)
    .bands((b) => [b.detail([b.field("n")])]);

  test("are chosen without the cache mixing them", async () => {
    const looks = [];
    for (const options of [{}, { paper: "letter", orientation: "landscape" }, { theme: "red" }, {}]) {
      const pdf = await project.pdf(cached, options);
      looks.push([...sizesOf(pdf), Math.round(pdf.pages[0].items.find(({ text }) => text === "1").size)]);
    }
    expect(looks).toEqual([
      ["595x842", 18],
      ["792x612", 18],
      ["595x842", 9],
      ["595x842", 18],
    ]);
  });

  test("leave a sheet of labels as it is: alone it refuses, and in a pack it keeps its paper", async () => {
    expect((await project.failure(labels, { paper: "letter" })).message).toContain("is made for one paper");
    expect((await project.json(labels, { paper: "a4" })).records).toHaveLength(1);
    const mixed = pack({ title: "Mixed", cover: true }).add(labels).add(cached);
    expect(sizesOf(await project.pdf(mixed, { paper: "letter" }))).toEqual(["612x792", "595x842", "612x792"]);
  });

  test("must exist", async () => {
    expect((await project.failure(cached, { theme: "lrage" })).message).toContain('Did you mean "large"?');
    expect((await project.failure(cached, { paper: "a9" })).code).toBe("invalid-option");
    expect((await project.failure(counting(1, {}, { theme: "blue" }).table())).message).toContain(
      "none of the project's themes",
    );
    await expect(testProject({ config: { themes: { bad: { accent: "nope" } } } })).rejects.toThrow(
      'themes > bad: "nope" is not a colour',
    );
  });
});
