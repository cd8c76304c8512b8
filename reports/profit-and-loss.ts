// Demo report: an account hierarchy with computed lines, against budget and last year.
import { param, report } from "greenbar";
import { heading } from "./_heading.ts";
import ledger from "./_ledger.sql";

const EUROS = { number: "currency", precision: 0 } as const;
const THOUSANDS = { pattern: "¤#,##0K", multiplier: 0.001, precision: 0 };

type Posting = { row: { code: string | null; scenario: string | null } };

function inScenario(scenario: string, codePrefix = ""): (posting: Posting) => boolean {
  return ({ row }) => row.scenario === scenario && Boolean(row.code?.startsWith(codePrefix));
}

const actual = { where: inScenario("actual") };
const budget = { where: inScenario("budget") };
const lastYear = { where: inScenario("last year") };

export default report({
  title: "Profit and loss",
  description: "The fiscal year so far, against the budget and the year before.",
  category: "Finance",
  fiscalYear: { startMonth: 4 },
})
  .params({ period: param.dateRange({ default: { from: "2025-04-01", to: "2025-12-31" } }) })
  .query(ledger)
  .tree({
    id: "code",
    parent: "parent",
    indent: "name",
    lines: [
      { label: "Gross margin", add: ["4000"], subtract: ["5000"] },
      { label: "Operating profit", add: ["4000"], subtract: ["5000", "6000"] },
    ],
  })
  .columns("1fr 70pt 70pt 58pt 70pt 58pt")
  .bands((b) => {
    const amount = (scenario: typeof actual) => b.sum("amount", { ...scenario, format: EUROS });
    const thousands = (scenario: string, codePrefix: string) =>
      b.sum("amount", { where: inScenario(scenario, codePrefix), format: THOUSANDS });
    const actualOf = (codePrefix: string) => thousands("actual", codePrefix);
    return [
      ...heading(b, "Profit and loss"),
      b.columnHeader(
        ["Account", "Actual", "Budget", "Variance", "Last year", "Change"].map((text, column) =>
          b.label(text, { style: { textAlign: column > 0 ? "right" : "start" } }),
        ),
      ),
      b.detail([
        b.field("name"),
        amount(actual),
        amount(budget),
        b.change(amount(actual), { against: amount(budget) }),
        amount(lastYear),
        b.change(amount(actual), { against: amount(lastYear) }),
      ]),
      b.summary(
        [
          b.chart("waterfall", {
            title: "From revenue to operating profit",
            y: {
              Drinks: actualOf("41"),
              Pantry: actualOf("42"),
              Goods: actualOf("51"),
              Freight: actualOf("52"),
              Staff: actualOf("61"),
              Premises: actualOf("62"),
              Marketing: actualOf("63"),
            },
            subtract: ["Goods", "Freight", "Staff", "Premises", "Marketing"],
            subtotals: { Revenue: "Pantry", "Gross margin": "Freight" },
            total: "Operating profit",
            axisFormat: THOUSANDS,
            height: 140,
          }),
          b.chart("bar", {
            title: "Revenue by quarter",
            x: { by: "month", period: "fiscal-quarter" },
            y: { Actual: actualOf("4"), Budget: thousands("budget", "4") },
            axisFormat: THOUSANDS,
            height: 80,
          }),
        ],
        { columns: 1, padding: { top: 10 }, style: { borderTop: false, fontWeight: "normal" } },
      ),
    ];
  });
