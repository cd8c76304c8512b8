// The SQL for the first day of a period.
import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { Period } from "../../define/api/period-schema.ts";
import { type Calendar, isFiscal, requireFiscalYear } from "../../value/period.ts";

function truncate(timestamp: SQL, unit: string): SQL {
  return sql`date_trunc(${sql.raw(`'${unit}'`)}, ${timestamp})`;
}

/** PostgreSQL's weeks begin on Monday and its years in January. For other periods the value is moved to those, and back. */
function truncateShifted(timestamp: SQL, unit: string, shift: string): SQL {
  const interval = sql.raw(`interval '${shift}'`);
  return sql`(${truncate(sql`${timestamp} - ${interval}`, unit)} + ${interval})`;
}

export function startOfPeriod(value: SQLWrapper, period: Period, calendar: Calendar): SQL {
  const timestamp = sql`(${value})::timestamp`;
  const { weekStart = 1 } = calendar;
  if (isFiscal(period)) {
    const unit = period === "fiscal-year" ? "year" : "quarter";
    return sql`${truncateShifted(timestamp, unit, `${requireFiscalYear(calendar).startMonth - 1} months`)}::date`;
  }
  if (period === "week" && weekStart !== 1)
    return sql`${truncateShifted(timestamp, period, `${weekStart - 1} days`)}::date`;
  return sql`${truncate(timestamp, period)}::date`;
}

/** The days in which the calendar repeats, which are 400 years. */
const CYCLE_DAYS = sql.raw("146097");
const FIRST_DATE = sql.raw("date '4714-11-24 BC'");

/**
 * A date may lie beyond the last timestamp, and its period may begin before the first date. It is then moved by whole cycles
 * of the calendar, and back. The first date stands for a period that begins before it.
 */
export function startOfFarPeriod(value: SQLWrapper, period: Period, calendar: Calendar): SQL {
  const day = sql`(${value})::date`;
  const cycles = sql`((${day} - date '2000-01-01') / ${CYCLE_DAYS} * ${CYCLE_DAYS})`;
  const late = sql`${startOfPeriod(sql`${day} - ${cycles}`, period, calendar)} + ${cycles}`;
  const early = sql`greatest(${startOfPeriod(sql`${day} + ${CYCLE_DAYS}`, period, calendar)}, ${FIRST_DATE} + ${CYCLE_DAYS}) - ${CYCLE_DAYS}`;
  return sql`case when ${day} > date '294000-01-01' and isfinite(${day}) then ${late}
    when ${day} < date '4712-01-01 BC' and isfinite(${day}) then ${early} else ${startOfPeriod(value, period, calendar)} end`;
}
