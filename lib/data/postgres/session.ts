// Sets a transaction up so that the server prints values the same way however it is configured, and stops in time.
import type postgres from "postgres";
import type { ReadRequest } from "../source.ts";
import { querySecondsLimit, type TimeLimit } from "../time-limit.ts";

/** What the project's `transaction` hook sets for a user, as names and values. */
export type HookSettings = readonly (readonly [string, string])[];

export async function applyProjectSettings(
  client: postgres.TransactionSql,
  searchPath: string | undefined,
  hookSettings: HookSettings,
): Promise<void> {
  if (searchPath) await client`select set_config('search_path', ${searchPath}, true)`;
  for (const [setting, value] of hookSettings) await client`select set_config(${setting}, ${value}, true)`;
}

/** The stricter of `querySeconds` and the `statement_timeout` that the transaction had, where 0 means none. */
function stricterLimit(querySeconds: number, timeoutSeconds: number, hookSettings: HookSettings): TimeLimit {
  if (timeoutSeconds === 0 || timeoutSeconds >= querySeconds) return querySecondsLimit({ querySeconds });
  const isSetByHook = hookSettings.some(([setting]) => setting.toLowerCase() === "statement_timeout");
  const origin = isSetByHook
    ? "the statement_timeout in the project's transaction settings"
    : "the statement_timeout of the database or of its user";
  return { seconds: timeoutSeconds, origin };
}

/** Sends Greenbar's own settings at once, and resolves to the time limit that then holds. */
export async function applyOwnSettings(
  client: postgres.TransactionSql,
  { timeZone, limits: { querySeconds } }: ReadRequest,
  hookSettings: HookSettings,
): Promise<TimeLimit> {
  const [row] = await client`select
    set_config('TimeZone', ${timeZone}, true), set_config('DateStyle', 'ISO, YMD', true),
    set_config('IntervalStyle', 'postgres', true), set_config('extra_float_digits', '1', true),
    set_config('bytea_output', 'hex', true),
    set_config('statement_timeout', least(nullif(timeout, 0), ${Math.ceil(querySeconds * 1000)}::int)::text, true), timeout
    from (select (extract(epoch from current_setting('statement_timeout')::interval) * 1000)::int as timeout offset 0) as earlier`.execute();
  return stricterLimit(querySeconds, Number(row?.timeout) / 1000, hookSettings);
}
