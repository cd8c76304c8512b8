// The SQL for the first day of a period.
import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { Period } from "../../define/api/period-schema.ts";

export function startOfPeriod(value: SQLWrapper, period: Period): SQL {
  return sql`date_trunc(${sql.raw(`'${period}'`)}, (${value})::timestamp)::date`;
}

/** The days in which the calendar repeats, which are 400 years. */
const CYCLE_DAYS = sql.raw("146097");
const FIRST_DATE = sql.raw("date '4714-11-24 BC'");

/**
 * A date may lie beyond the last timestamp, and its period may begin before the first date. It is then moved by whole cycles
 * of the calendar, and back. The first date stands for a period that begins before it.
 */
export function startOfFarPeriod(value: SQLWrapper, period: Period): SQL {
  const day = sql`(${value})::date`;
  const cycles = sql`((${day} - date '2000-01-01') / ${CYCLE_DAYS} * ${CYCLE_DAYS})`;
  const late = sql`${startOfPeriod(sql`${day} - ${cycles}`, period)} + ${cycles}`;
  const early = sql`greatest(${startOfPeriod(sql`${day} + ${CYCLE_DAYS}`, period)}, ${FIRST_DATE} + ${CYCLE_DAYS}) - ${CYCLE_DAYS}`;
  return sql`case when ${day} > date '294000-01-01' and isfinite(${day}) then ${late}
    when ${day} < date '4713-01-01 BC' and isfinite(${day}) then ${early} else ${startOfPeriod(value, period)} end`;
}
