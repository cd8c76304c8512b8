// Generates the code of a new project's first report, over the table that `greenbar init` chose.

import { Temporal } from "temporal-polyfill";
import { humanize } from "../../define/humanize.ts";
import type { Dialect } from "../../define/query/tokens.ts";
import { AMOUNT_RANK, isInCents, nameWithoutCents, rankAmount } from "./amounts.ts";
import type { Candidate } from "./candidate.ts";
import { splitWords, toPhrase } from "./identifiers.ts";
import { isWholeNumber } from "./relation.ts";
import { SAMPLE_ROWS } from "./sample.ts";
import { generateSchema, type NamedColumn } from "./schema-file.ts";

/** A table that has had no new row for a week may get no more, and the last 30 days would soon be empty. */
const STALE_MILLISECONDS = 7 * 24 * 60 * 60 * 1000;

const literal = (text: string) => JSON.stringify(text);
const heading = (name: string) => humanize(toPhrase(name) || "report");

/** The sum of the prices of single units would mean nothing. */
function hasTotal({ relation, amounts: [amount] }: Candidate): boolean {
  return amount !== undefined && rankAmount(amount, relation) > AMOUNT_RANK.unitPrice;
}

/** The currency is not known, so an amount is a number with its column's decimals. */
function amountOptions(amount: NamedColumn, isTotalled: boolean): string {
  const total = isTotalled ? ', total: "sum"' : "";
  if (isInCents(amount)) {
    const header = literal(heading(nameWithoutCents(amount)));
    return `{ header: ${header}, format: { pattern: "#,##0.00", multiplier: 0.01 }${total} }`;
  }
  const decimals = isWholeNumber(amount) ? 0 : Number(/, ?(\d+)\)/.exec(amount.type)?.[1] ?? 2);
  const fraction = decimals > 0 ? `.${"0".repeat(Math.min(decimals, 10))}` : "";
  return `{ format: { pattern: "#,##0${fraction}" }${total} }`;
}

/** The columns that the report's table shows, each with the code of its options. */
function tableColumns(candidate: Candidate): Map<NamedColumn, string> {
  const { relation, ids, date, texts, amounts, group } = candidate;
  const shown = new Map<NamedColumn, string>();
  for (const id of ids) shown.set(id, isWholeNumber(id) ? '{ format: "plain", align: "start" }' : "{}");
  if (date) shown.set(date, '{ format: "date" }');
  const bestTexts = texts.slice(0, 3);
  for (const column of relation.columns) if (bestTexts.includes(column)) shown.set(column, "{}");
  if (amounts[0]) shown.set(amounts[0], amountOptions(amounts[0], hasTotal(candidate)));
  if (group && shown.size === 0) shown.set(group, "{}");
  return shown;
}

interface Grouping {
  /** It goes into the title. */
  readonly label: string;
  readonly code: string;
}

function groupByColumn({ name, key }: NamedColumn): Grouping {
  return { label: heading(name).toLowerCase(), code: `.groupBy("${key}")` };
}

/** By the currency, if there is one. Then by the group column or, failing that, by time if there is a total. */
function chooseGroupings(candidate: Candidate, selected: readonly NamedColumn[]): Grouping[] {
  const { currency, group, date, rows } = candidate;
  const groupings = [currency, group].filter((column) => column !== undefined).map(groupByColumn);
  if (group || !date || !hasTotal(candidate)) return groupings;
  // A large table is shown a month at a time.
  const period = rows > SAMPLE_ROWS ? "day" : "month";
  const name = selected.some(({ key }) => key === period) ? `${period}Group` : period;
  return [...groupings, { label: period, code: `.groupBy("${name}", { by: "${date.key}", period: "${period}" })` }];
}

/** The code of the range of days that is a day's month. */
function monthOf(day: string): string {
  const first = Temporal.PlainDate.from(day).with({ day: 1 });
  return `{ from: "${first}", to: "${first.with({ day: first.daysInMonth })}" }`;
}

/** A large table starts with its latest rows. A period does that and leaves each total whole, which a limit would not. */
function periodLines({ rows, latestDay }: Candidate): string[] {
  if (rows <= SAMPLE_ROWS) return ["  .params({ period: param.dateRange({ optional: true }) })"];
  const isStale = latestDay !== undefined && Date.now() - Date.parse(latestDay) > STALE_MILLISECONDS;
  const period = isStale ? monthOf(latestDay) : '"last-30-days"';
  return [
    "  // The table is large, so the report starts with its latest rows. An empty period gives them all.",
    `  .params({ period: param.dateRange({ default: ${period}, optional: true }) })`,
  ];
}

function queryLines({ relation, date, ids }: Candidate, selected: readonly NamedColumn[]): string[] {
  const table = relation.identifier;
  const order = [...new Set(date ? [date, ...ids] : ids)].map(({ key }) => `${table}.${key}`);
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

function tableLines({ amounts: [amount], currency }: Candidate, shown: ReadonlyMap<NamedColumn, string>): string[] {
  const lines = ["  .table({"];
  for (const [column, options] of shown) {
    // Such a column often holds cents, but a yen has none, and only the database's owner knows.
    if (column === amount && currency && isWholeNumber(amount) && !isInCents(amount))
      lines.push("    // Shown as it is stored. If it is in cents, add multiplier: 0.01 to the format, and decimals.");
    lines.push(`    ${column.key}: ${options},`);
  }
  lines.push("  })");
  if (currency)
    lines.push(
      "  // This takes the place of the grand total, which would add up different currencies.",
      '  .bands((b) => [b.summary([b.label("Rows"), b.count()])])',
    );
  return lines;
}

/** A report's module. If the project's schema.ts is not the generated one, the report declares its table itself. */
export function generateFirstReport(
  candidate: Candidate,
  dialect: Dialect,
  importsSchema: boolean,
): { id: string; code: string } {
  const { relation, date, group, currency } = candidate;
  const shown = tableColumns(candidate);
  const selected = relation.columns.filter((column) => shown.has(column) || column === group || column === currency);
  const groupings = chooseGroupings(candidate, selected);
  const labels = groupings.map(({ label }) => label).join(" and ");
  const title = labels ? `${heading(relation.name)} by ${labels}` : heading(relation.name);
  const inlineSchema = importsSchema ? undefined : generateSchema([{ ...relation, columns: selected }], dialect, false);

  const lines: string[] = [];
  if (inlineSchema) lines.push(inlineSchema.imports);
  lines.push(`import { ${date ? "param, report, within" : "report"} } from "greenbar";`);
  lines.push(inlineSchema ? `\n${inlineSchema.body}` : `import { ${relation.identifier} } from "../schema.ts";`);
  lines.push("", `export default report({ title: ${literal(title)} })`);
  if (date) lines.push(...periodLines(candidate));
  lines.push(...queryLines(candidate, selected));
  if (date) lines.push(`  .filter("period", (row, period) => within(row.${date.key}, period))`);
  lines.push(...groupings.map(({ code }) => `  ${code}`), ...tableLines(candidate, shown));
  return { id: splitWords(relation.name).join("-") || "report", code: `${lines.join("\n")};\n` };
}
