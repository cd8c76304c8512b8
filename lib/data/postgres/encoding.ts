// Finds the column or the parameter behind an encoding error, which PostgreSQL's own message does not name.

import { GreenbarError } from "../../errors/greenbar-error.ts";
import { msg } from "../../errors/message.ts";
import { columnNames } from "../column-names.ts";
import type { BoundSql } from "../source.ts";

/** Bytes that are no character, and a character that the other encoding lacks. */
const ENCODING_CODES: readonly unknown[] = ["22021", "22P05"];

interface ServerError {
  readonly code?: unknown;
  /** What the server was doing, such as "unnamed portal parameter $2". */
  readonly where?: string;
}

export function isEncodingError(error: unknown): boolean {
  return ENCODING_CODES.includes((Object(error) as ServerError).code);
}

/** The parameter whose text went into a bound value, alone or as a part of it. Every encoding has printable ASCII. */
function findParameter(bound: unknown, params: Readonly<Record<string, unknown>>): string | undefined {
  const isSuspect = (value: unknown) =>
    typeof value === "string" && /[^ -~\s]/.test(value) && String(bound).includes(value);
  const names = Object.keys(params);
  const whole = names.find((name) => params[name] === bound);
  return whole ?? names.find((name) => [params[name]].flat().some(isSuspect));
}

/** Reads every value of one column as the driver would get it, but sends none. */
function probeColumn({ text, values }: BoundSql, column: number): BoundSql {
  const names = columnNames(column + 1);
  return { text: `select count(convert_to(c${column}::text, 'UTF8')) from (${text}\n) as probed(${names})`, values };
}

/**
 * An error that names the cause, or undefined if no one column or parameter is to blame. `failsToEncode` runs a
 * statement in a new transaction.
 */
export async function explainEncodingError(
  error: unknown,
  query: BoundSql,
  failsToEncode: (probe: BoundSql) => Promise<boolean>,
): Promise<GreenbarError | undefined> {
  const { fields = [], params = {} } = query.names ?? {};
  const position = /\$(\d+)/.exec((error as ServerError).where ?? "")?.[1];
  if (position) {
    const name = findParameter(query.values[Number(position) - 1], params);
    if (!name) return undefined;
    return new GreenbarError(
      "query-failed",
      msg(
        "query.parameter-encoding",
        'The parameter "{name}" has a character that the encoding of the database lacks.',
        { name },
      ),
    );
  }
  // A statement that fails with no column read has its fault elsewhere, such as in a condition.
  if (await failsToEncode({ text: `select count(*) from (${query.text}\n) as probed`, values: query.values }))
    return undefined;
  for (const [column, name] of fields.entries()) {
    if (!(await failsToEncode(probeColumn(query, column)))) continue;
    return new GreenbarError(
      "query-failed",
      msg(
        "query.column-encoding",
        'The column "{name}" holds text that is not valid in its encoding, or that UTF-8 cannot express.',
        { name },
      ),
    );
  }
  return undefined;
}
