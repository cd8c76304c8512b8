// Ranks, comparisons, top groups, empty periods and trees equal what PostgreSQL's window functions and recursive queries give.
import { sql as raw } from "drizzle-orm";
import { date, integer, numeric, text } from "drizzle-orm/pg-core";
import fc from "fast-check";
import { report } from "greenbar";
import { describe, expect, test } from "vitest";
import { sql, tableOf } from "../support/database.ts";
import { testProject } from "../support/project.ts";

const SEED = Number(process.env.SEED ?? 18);
const RUNS = Number(process.env.RUNS ?? 4);
const project = await testProject();

/** Few distinct amounts, so that there are ties, zeros and sums of zero. */
const amount = fc.option(fc.constantFrom("-2.50", "0.00", "2.50", "7.25", "12345678901234567.89"), { freq: 8 });
const sale = fc.record({
  shop: fc.constantFrom("a", "b", "c", "d", "Others", null),
  day: fc.nat(900).map((days) => new Date(Date.UTC(2023, 0, 1 + days)).toISOString().slice(0, 10)),
  amount,
});
const samples = (arbitrary) => fc.sample(arbitrary, { seed: SEED, numRuns: RUNS }).map((each, index) => [index, each]);

const SIX = { format: { pattern: "0.000000" }, ifNull: "-" };
const six = (expression) => `coalesce(round((${expression})::numeric, 6)::text, '-')`;
const divided = (dividend, divisor) => `(${dividend})::numeric(60, 20) / nullif(${divisor}, 0)`;
const SUM = "coalesce(sum(amount), 0)";

async function expectedLines(cells, rest) {
  const rows = await sql.unsafe(`select concat_ws('|', ${cells.join(", ")}) ${rest}`).values();
  return rows.flat();
}

describe.each(samples(fc.array(sale, { minLength: 30, maxLength: 70 })))("sales %i", async (_, rows) => {
  const { table, name } = await tableOf({ shop: text(), day: date(), amount: numeric() }, rows);
  const sales = report({ title: "Test" }).query(({ db }) => db.select().from(table).orderBy(table.id));

  test("rows", async () => {
    const definition = sales
      .groupBy("shop")
      .bands((b) => [
        b.detail([
          b.rank("amount", SIX),
          b.rank("amount", { ...SIX, over: "report", order: "asc" }),
          b.previous("amount", SIX),
          b.change("amount", SIX),
          b.change("amount", { ...SIX, difference: true }),
          b.runningShare("amount", SIX),
          b.movingAverage("amount", 3, SIX),
        ]),
      ]);
    const cells = [
      "case when amount is not null then rank() over (partition by shop order by amount desc nulls last) end",
      "case when amount is not null then rank() over (order by amount) end",
      "lag(amount) over w",
      divided("amount - lag(amount) over w", "abs(lag(amount) over w)"),
      "amount - lag(amount) over w",
      divided("coalesce(sum(amount) over w, 0)", "sum(amount) over (partition by shop)"),
      "avg(amount::numeric(60, 20)) over (w rows 2 preceding)",
    ];
    const expected = await expectedLines(
      cells.map(six),
      `from ${name} window w as (partition by shop order by id) order by shop, id`,
    );
    expect(await project.lines(definition)).toEqual(expected);
  });

  test("groups in the order of a figure, with the top ones at two depths", async () => {
    const year = (row) => raw`extract(year from ${row.day})::int`;
    const definition = sales
      .groupBy("shop", { orderBy: { sum: "amount" }, order: "desc", top: 2, others: "Rest" })
      .groupBy("year", { by: year, orderBy: { count: true }, top: 2, others: "Rest" })
      .bands((b) => [b.detail([b.key("shop"), b.key("year"), b.field("id"), b.sum("amount", SIX)])]);
    const expected = await expectedLines(
      [
        "shop_label",
        "case when year_place < 3 then year::text else 'Rest' end",
        "id",
        six("coalesce(sum(amount) over (partition by shop_place, year_place), 0)"),
      ],
      `from (
        select *, least(3, dense_rank() over (partition by shop_place order by n, year)) as year_place from (
          select *, count(*) over (partition by shop_place, year) as n, case when shop_place < 3 then coalesce(shop, '(none)') else 'Rest' end as shop_label from (
            select *, least(3, dense_rank() over (order by total desc, shop)) as shop_place from (
              select *, extract(year from day) as year, coalesce(sum(amount) over (partition by shop), 0) as total from ${name}
      )))) order by shop_place, year_place, id`,
    );
    expect(await project.lines(definition)).toEqual(expected);
  });

  test("groups among their siblings", async () => {
    const positive = ({ row }) => row.amount?.gt(0);
    const definition = sales
      .groupBy("year", { by: "day", period: "year" })
      .groupBy("shop")
      .bands((b) => [
        b.groupFooter("shop", [
          b.rank("amount", SIX),
          b.rank(b.count(), { ...SIX, over: "report" }),
          b.previous("amount", SIX),
          b.previous(b.max("amount"), { ...SIX, yearBefore: true }),
          b.runningShare("amount", SIX),
          b.change(b.sum("amount", { where: positive }), { ...SIX, against: "amount" }),
        ]),
      ]);
    const cells = [
      "rank() over (partition by year order by total desc)",
      "rank() over (order by n desc)",
      "lag(total) over w",
      "max(most) over (partition by shop order by year range between 1 preceding and 1 preceding)",
      divided("sum(total) over w", "sum(total) over (partition by year)"),
      divided("positive - total", "abs(total)"),
    ];
    const expected = await expectedLines(
      cells.map(six),
      `from (select extract(year from day) as year, shop, ${SUM} as total, count(*) as n, max(amount) as most,
        coalesce(sum(amount) filter (where amount > 0), 0) as positive from ${name} group by 1, 2)
      window w as (partition by year order by shop) order by year, shop`,
    );
    expect(await project.lines(definition)).toEqual(expected);
  });

  describe.each([false, true])("months across the border of a year, with includeEmpty %s", (includeEmpty) => {
    const back = (months) =>
      `max(total) over (w range between '${months} months' preceding and '${months} months' preceding)`;
    const cells = [
      "total",
      back(1),
      divided(`total - ${back(12)}`, `abs(${back(12)})`),
      "avg(total::numeric(60, 20)) over (w range '2 months' preceding)",
    ];
    const totals = `select shop, date_trunc('month', day::timestamp) as month, ${SUM} as total from ${name} group by 1, 2`;
    const filled = `select shops.shop, all_months as month, coalesce(total, 0) as total
      from (select distinct shop from ${name}) as shops
      cross join (select generate_series(min(month), max(month), '1 month') as all_months from (${totals}))
      left join (${totals}) as t on t.shop is not distinct from shops.shop and t.month = all_months`;
    const figures = (b) => [
      b.sum("amount", SIX),
      b.previous("amount", SIX),
      b.change("amount", { ...SIX, yearBefore: true }),
      b.movingAverage("amount", 3, SIX),
    ];

    test("in groups", async () => {
      const definition = sales
        .groupBy("shop")
        .groupBy("year", { by: "day", period: "year", includeEmpty })
        .groupBy("month", { by: "day", period: "month", includeEmpty, order: "desc" })
        .bands((b) => [b.groupFooter("month", figures(b))]);
      const rest = `from (${includeEmpty ? filled : totals}) window w as (partition by shop order by month)
        order by shop, extract(year from month), month desc`;
      expect(await project.lines(definition)).toEqual(await expectedLines(cells.map(six), rest));
    });
  });

  test("a crosstab", async () => {
    const values = (b) => ({
      Rank: b.rank("amount", SIX),
      Before: b.previous("amount", SIX),
      Share: b.runningShare("amount", SIX),
    });
    const definition = sales.bands((b) => [
      b.summary([
        b.crosstab({
          rows: ["shop"],
          columns: [{ by: "day", period: "year" }],
          values: values(b),
          totals: { row: false, column: false },
        }),
      ]),
    ]);
    const cells = [
      "rank() over (partition by year order by total desc nulls last)",
      "lag(total) over (partition by shop order by year)",
      divided("sum(total) over (partition by year order by shop)", "sum(total) over (partition by year)"),
    ];
    const expected = await expectedLines(
      cells.map((cell) => six(`case when total is not null then ${cell} end`)),
      `from (select s.shop, year, (select ${SUM} from ${name} where shop is not distinct from s.shop and extract(year from day) = year having count(*) > 0) as total
        from (select distinct shop from ${name}) as s, generate_series(2023, (select extract(year from max(day)) from ${name})) as year) order by shop, year`,
    );
    const [line] = await project.lines(definition);
    expect(line.split("|").filter((cell) => /^-$|\.\d{6}$/.test(cell))).toEqual(
      expected.flatMap((each) => each.split("|")),
    );
  });
});

const nodes = fc.array(fc.record({ pick: fc.nat(1000), place: fc.nat(1000), amount }), { minLength: 5, maxLength: 60 });

test.each(samples(nodes))("tree %i, also under a scope that hides some parents", async (_, picks) => {
  const rows = picks.map(({ pick, ...rest }, index) => ({
    ...rest,
    parent: pick % 7 === 0 || index === 0 ? null : 1 + (pick % index),
  }));
  const { table, name } = await tableOf({ parent: integer(), place: integer(), amount: numeric() }, rows);
  for (const condition of ["true", "id % 4 <> 1"]) {
    const definition = report({ title: "Test" })
      .query(({ db }) => db.select().from(table).orderBy(table.place, table.id))
      .scope((row) => condition === "true" || raw`${row.id} % 4 <> 1`)
      .tree({ id: "id", parent: "parent" })
      .bands((b) => [
        b.detail([b.field("id"), b.sum("amount", SIX), b.countDistinct("amount", SIX), b.rank("amount", SIX)]),
        b.summary([b.sum("amount", SIX)]),
      ]);
    const expected = await expectedLines(
      [
        "id",
        six("total"),
        six("kinds"),
        six("rank() over (partition by path[:cardinality(path) - 2] order by total desc)"),
      ],
      `from (
        with recursive seen as (select * from ${name} where ${condition}),
        tree as (
          select id, amount, array[place, id] as path from seen where parent is null or parent not in (select id from seen)
          union all select seen.id, seen.amount, path || array[place, seen.id] from seen join tree on seen.parent = tree.id)
        select top.id, top.path, coalesce(sum(below.amount), 0) as total, count(distinct below.amount) as kinds
        from tree as top join tree as below on below.path[:cardinality(top.path)] = top.path group by 1, 2
      ) order by path`,
    );
    const total = await expectedLines([six(SUM)], `from ${name} where ${condition}`);
    expect(await project.lines(definition)).toEqual([...expected, ...total]);
  }
});
