// Generates the code of a new project's first report, over the table that `greenbar init` chose.

import { humanize } from "../../define/humanize.ts";
import type { Dialect } from "../../define/query/tokens.ts";
import { type Candidate, isWholeNumber, MAX_ROWS, type NamedColumn } from "./candidate.ts";
import { splitWords } from "./identifiers.ts";
import { generateSchema } from "./schema-file.ts";

const heading = (name: string) => humanize(splitWords(name).join(" ") || "report");

/** The currency is not known, so an amount is a number with its column's decimals. */
function amountOptions(amount: NamedColumn): string {
  const decimals = isWholeNumber(amount) ? 0 : Number(/, ?(\d+)\)/.exec(amount.type)?.[1] ?? 2);
  const fraction = decimals > 0 ? `.${"0".repeat(Math.min(decimals, 10))}` : "";
  return `{ format: { pattern: "#,##0${fraction}" }, total: "sum" }`;
}

/** The columns that the report's table shows, each with the code of its options. */
function tableColumns({ relation, id, date, texts, amount, group }: Candidate): Map<NamedColumn, string> {
  const shown = new Map<NamedColumn, string>();
  if (id) shown.set(id, isWholeNumber(id) ? '{ format: "plain", align: "start" }' : "{}");
  if (date) shown.set(date, '{ format: "date" }');
  const bestTexts = texts.slice(0, 3);
  for (const field of relation.columns) if (bestTexts.includes(field)) shown.set(field, "{}");
  if (amount) shown.set(amount, amountOptions(amount));
  if (group && shown.size === 0) shown.set(group, "{}");
  return shown;
}

/** By the group column or, failing that, by month if there is an amount to total. `label` goes into the title. */
function chooseGrouping(
  { group, date, amount, rows }: Candidate,
  selected: readonly NamedColumn[],
): { label: string; code: string } | undefined {
  if (group) return { label: heading(group.name).toLowerCase(), code: `.groupBy("${group.key}")` };
  if (!date || !amount) return undefined;
  const name = selected.some(({ key }) => key === "month") ? "calendarMonth" : "month";
  const order = rows > MAX_ROWS ? ', order: "desc"' : "";
  return { label: "month", code: `.groupBy("${name}", { by: "${date.key}", period: "month"${order} })` };
}

function queryLines(table: string, selected: readonly NamedColumn[], order: readonly string[]): string[] {
  const orderBy = order.length > 0 ? `\n      .orderBy(${order.join(", ")})` : "";
  return [
    "  .query(({ db }) =>",
    "    db",
    "      .select({",
    ...selected.map(({ key }) => `        ${key}: ${table}.${key},`),
    "      })",
    `      .from(${table})${orderBy},`,
    "  )",
  ];
}

/** A report's module. If the project's schema.ts is not the generated one, the report declares its table itself. */
export function generateFirstReport(
  candidate: Candidate,
  dialect: Dialect,
  importsSchema: boolean,
): { id: string; code: string } {
  const { relation, id, date, group, rows } = candidate;
  const table = relation.identifier;
  const shown = tableColumns(candidate);
  const selected = relation.columns.filter((field) => shown.has(field) || field === group);
  const isLimited = rows > MAX_ROWS;
  const sortFields = new Set([date, id].filter((field) => field !== undefined));
  // A report that is cut short should show the newest rows.
  const order = [...sortFields].map(({ key }) => (isLimited ? `desc(${table}.${key})` : `${table}.${key}`));
  const grouping = chooseGrouping(candidate, selected);
  const title = grouping?.label ? `${heading(relation.name)} by ${grouping.label}` : heading(relation.name);
  const inlineSchema = importsSchema ? undefined : generateSchema([{ ...relation, columns: selected }], dialect, false);

  const lines: string[] = [];
  if (isLimited && order.length > 0) lines.push('import { desc } from "drizzle-orm";');
  if (inlineSchema) lines.push(inlineSchema.imports);
  lines.push(`import { ${date ? "param, report, within" : "report"} } from "greenbar";`);
  lines.push(inlineSchema ? `\n${inlineSchema.body}` : `import { ${table} } from "../schema.ts";`);
  lines.push("", `export default report({ title: ${JSON.stringify(title)} })`);
  if (date) lines.push("  .params({ period: param.dateRange({ optional: true }) })");
  lines.push(...queryLines(table, selected, order));
  if (date) lines.push(`  .filter("period", (row, period) => within(row.${date.key}, period))`);
  if (isLimited) {
    lines.push("  // The table has more rows than this. Without the limit, the report has them all.");
    lines.push(`  .limit(${MAX_ROWS})`);
  }
  if (grouping) lines.push(`  ${grouping.code}`);
  lines.push("  .table({");
  for (const [{ key }, options] of shown) lines.push(`    ${key}: ${options},`);
  lines.push("  });", "");
  return { id: splitWords(relation.name).join("-") || "report", code: lines.join("\n") };
}
