// Rewrites valid cron that cron-parser would refuse: lists whose items overlap, and ranges that end on Sunday.
import { CronExpressionParser } from "cron-parser";

const FIELDS = ["minute", "hour", "dayOfMonth", "month", "dayOfWeek"] as const;
type CronField = (typeof FIELDS)[number];

/** The values that one item of a list stands for, such as 1, 3 and 5 for `1-5/2`. */
function expandItem(item: string, field: CronField): (number | string)[] {
  const alone = FIELDS.map((each) => (each === field ? item : "*")).join(" ");
  const { values } = CronExpressionParser.parse(alone).fields[field];
  return values.map((value) => (field === "dayOfWeek" && value === 7 ? 0 : value));
}

function withoutOverlaps(text: string, field: CronField): string {
  const items = text.split(",");
  // `H` (a value hashed from the whole expression) and `#` (the nth weekday of a month) are no plain lists of values.
  const expandable = items.every((item) => item !== "" && !item.startsWith("H") && !item.includes("#"));
  if (items.length === 1 || !expandable) return text;
  const values = new Set(items.flatMap((item) => expandItem(item, field)));
  return items.includes("*") ? "*" : [...values].join(",");
}

/** Sunday is both 0 and 7, and only 7 can end a range such as `FRI-SUN`. */
function withSundayLast(weekdays: string): string {
  return weekdays.replace(/\b([1-6]|MON|TUE|WED|THU|FRI|SAT)-(?:0|SUN)\b/g, "$1-7");
}

/** Takes five fields in upper case, and returns five that mean the same. Throws if an item of a list is not valid. */
export function normalizeCron(cron: string): string {
  const texts = cron.split(" ");
  return FIELDS.map((field, index) => {
    const text = texts[index] ?? "";
    return withoutOverlaps(field === "dayOfWeek" ? withSundayLast(text) : text, field);
  }).join(" ");
}
