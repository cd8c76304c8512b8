// Columns of `.table` that count only some rows, compare groups, or total the branches of a tree.
import { expect, test } from "vitest";
import { counting } from "../support/database.ts";
import { testProject } from "../support/project.ts";

const project = await testProject();
const bodyOf = async (built) => (await project.lines(built)).slice(2);

// The odd rows are actual figures, and the even ones budgets. In the tree, each row is below the one before it.
const entries = counting(4, {
  shop: "case when n < 3 then 'A' else 'B' end",
  amount: "n * 10",
  up: "nullif(n - 1, 0)",
});
const columns = {
  actual: { value: "amount", where: ({ row }) => row.n % 2 === 1, total: "sum" },
  budget: { value: "amount", where: ({ row }) => row.n % 2 === 0, total: "sum" },
  reached: { ratio: ["actual", "budget"] },
};

test("where blanks the other rows, and leaves them out of totals and ratios", async () => {
  expect(await bodyOf(entries.table({ n: {}, ...columns }))).toEqual([
    "1|10|",
    "2|20|",
    "3|30|",
    "4|40|",
    "Grand total|40|60|66.7%",
  ]);
});

test("a rank may stand before the key, and a change has a mark", async () => {
  const rank = { element: (b) => b.rank("amount") };
  const change = { element: (b) => b.change("amount"), total: true, trend: true };
  const built = entries.groupBy("shop").table({ rank, shop: {}, ...columns, change }, { details: false });
  expect(await bodyOf(built)).toEqual(["2|A|10|20|50.0%|", "1|B|30|40|75.0%|▲ 133.3%", "Grand total|40|60|66.7%|"]);
});

test("in a tree, totals and ratios cover each row's branch", async () => {
  const built = entries.tree({ id: "n", parent: "up" }).table({ n: {}, ...columns });
  expect((await bodyOf(built)).slice(0, 3)).toEqual(["1|40|60|66.7%", "2|30|60|50.0%", "3|30|40|75.0%"]);
});
