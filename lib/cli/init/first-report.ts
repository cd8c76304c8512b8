import { inWords } from "../../define/in-words.ts";
import { wordsOf } from "./identifiers.ts";
import { schemaCode } from "./schema-file.ts";
import { type Field, MOST_ROWS, type Subject } from "./subject.ts";

const heading = (name: string) => inWords(wordsOf(name).join(" ") || "report");

/** The currency is not known, so an amount is a number with its column's decimals. */
function amountOptions({ type }: Field): string {
  const decimals = type.includes("int") ? 0 : Number(/,(\d+)\)/.exec(type)?.[1] ?? 2);
  return `{ format: { pattern: "#,##0${decimals > 0 ? "." : ""}${"0".repeat(Math.min(decimals, 10))}" }, total: "sum" }`;
}

/** A report's module. If the project's schema.ts is not the generated one, the report declares its table itself. */
export function firstReport(subject: Subject, importsSchema: boolean): { id: string; code: string } {
  const { relation, id, date, amount, group, rows } = subject;
  const table = relation.identifier;
  const column = ({ key }: Field) => `${table}.${key}`;
  const shown = new Map<Field, string>();
  if (id) shown.set(id, id.type.includes("int") ? '{ format: "plain", align: "start" }' : "{}");
  if (date) shown.set(date, '{ format: "date" }');
  for (const text of relation.columns.filter((field) => subject.texts.slice(0, 3).includes(field)))
    shown.set(text, "{}");
  if (amount) shown.set(amount, amountOptions(amount));
  if (group && shown.size === 0) shown.set(group, "{}");
  const selected = relation.columns.filter((field) => shown.has(field) || field === group);
  const limited = rows > MOST_ROWS;
  const order = [...new Set([date, id].filter((field) => field !== undefined))].map((field) =>
    limited ? `desc(${column(field)})` : column(field),
  );
  const monthly = !group && date && amount;
  const by = group ? heading(group.name).toLowerCase() : monthly && "month";
  const title = `${heading(relation.name)}${by ? ` by ${by}` : ""}`;
  const own = importsSchema ? undefined : schemaCode([{ ...relation, columns: selected }], false);
  const month = selected.some(({ key }) => key === "month") ? "calendarMonth" : "month";

  const lines = [
    limited && order.length > 0 && 'import { desc } from "drizzle-orm";',
    own?.imports,
    `import { ${date ? "param, report, within" : "report"} } from "greenbar";`,
    own ? `\n${own.body}` : `import { ${table} } from "../schema.ts";`,
    "",
    `export default report({ title: ${JSON.stringify(title)} })`,
    date && "  .params({ period: param.dateRange({ optional: true }) })",
    "  .query(({ db }) =>",
    "    db",
    "      .select({",
    ...selected.map((field) => `        ${field.key}: ${column(field)},`),
    "      })",
    `      .from(${table})${order.length > 0 ? `\n      .orderBy(${order.join(", ")})` : ""},`,
    "  )",
    date && `  .filter("period", (row, period) => within(row.${date.key}, period))`,
    limited &&
      `  // The table has more rows than this. Without the limit, the report has them all.\n  .limit(${MOST_ROWS})`,
    group && `  .groupBy("${group.key}")`,
    monthly && `  .groupBy("${month}", { by: "${date.key}", period: "month"${limited ? ', order: "desc"' : ""} })`,
    "  .table({",
    ...[...shown].map(([{ key }, options]) => `    ${key}: ${options},`),
    "  });",
    "",
  ];
  return {
    id: wordsOf(relation.name).join("-") || "report",
    code: lines.filter((line) => typeof line === "string").join("\n"),
  };
}
