import { bindField, bindFields, type Field, type RawRow } from "../data/fields.ts";
import type { Parameters } from "../data/parameters.ts";
import type { BoundSql, Snapshot, Source } from "../data/source.ts";
import { Spool } from "../data/spool.ts";
import { buildStatement, type Statement } from "../data/statement.ts";
import { designFor } from "../define/check.ts";
import { Place } from "../define/place.ts";
import type { Report } from "../define/report.ts";
import type { Conventions } from "../format/locale.ts";
import type { Datum } from "../value/datum.ts";
import { type Columns, Entry } from "./entry.ts";
import { type States, Tally } from "./tally.ts";
import type { Basis } from "./variables.ts";

/** One group of a run, finished. */
export interface GroupTotals {
  readonly key: Datum;
  readonly count: number;
  /** The result of each measure over its rows. */
  readonly totals: readonly Datum[];
}

/** A report's rows and totals, read once. Everything after this replays it, and needs no database. */
export interface Run extends Basis, Columns {
  readonly parameters: Parameters;
  readonly now: Date;
  readonly sql: BoundSql;
  readonly keyFields: readonly Field[];
  readonly tally: Tally;
  readonly rows: Spool<RawRow>;
  /** For each depth, its groups in order. */
  readonly groups: readonly Spool<GroupTotals>[];
  readonly totals: readonly Datum[];
  /** The running states after the last row. */
  readonly finalStates: States;
  readonly lastEntry: Entry | undefined;
  /** Whether the report's limit left rows out. */
  readonly limited: boolean;
  readonly milliseconds: number;
  /** Frees its temporary files. */
  close(): void;
}

export interface RunRequest {
  readonly source: Source;
  readonly parameters: Parameters;
  readonly conventions: Conventions;
  readonly now: Date;
  readonly signal?: AbortSignal;
  /** Is shown the SQL before it is sent, so that a statement that fails can be looked at too. */
  readonly debug?: (name: string, content: string) => void;
}

type Prepared = Omit<Run, "totals" | "finalStates" | "lastEntry" | "limited" | "milliseconds" | "close">;

async function readRows(run: Prepared, { keyColumns, breakColumn, limitedColumn }: Statement, snapshot: Snapshot) {
  const { tally, rows, groups } = run;
  const whole = tally.start();
  const open: { key: Datum; first: number; states: unknown[] }[] = [];
  const closeFrom = (level: number) => {
    for (const [index, { key, first, states }] of open.splice(level).entries()) {
      groups[level + index]?.push({ key, count: rows.length - first, totals: tally.results(states) });
    }
  };
  let running: States = tally.start();
  let lastEntry: Entry | undefined;
  let limited = false;
  const bulky = run.fields.some(({ kind }) => kind === "bytes" || kind === "list" || kind === "json");

  for await (const batch of snapshot.batches(run.sql, bulky ? 100 : 2000)) {
    for (const raw of batch) {
      const level = rows.length === 0 ? 0 : Number(raw[breakColumn] ?? groups.length);
      if (level < groups.length) {
        closeFrom(level);
        running = tally.reset(running, level);
        for (const column of keyColumns.slice(level)) {
          open.push({
            key: run.keyFields[open.length]?.datum(raw[column]) ?? null,
            first: rows.length,
            states: tally.start(),
          });
        }
      }
      lastEntry = new Entry(raw, rows.length, run);
      running = tally.advance(running, lastEntry);
      tally.add(whole, lastEntry);
      for (const group of open) tally.add(group.states, lastEntry);
      rows.push(raw);
    }
    rows.flush();
    limited = batch[0]?.[limitedColumn] === "t";
  }
  closeFrom(0);
  return { totals: tally.results(whole), finalStates: running, lastEntry, limited };
}

export async function runReport(
  report: Report,
  { source, parameters, conventions, now, signal, debug }: RunRequest,
): Promise<Run> {
  const started = performance.now();
  const place = new Place(report.id);
  const built = place.at("query").attempt(() => {
    const statement = buildStatement(report, source.db, parameters.values);
    return { statement, sql: source.bind(statement.sql) };
  });
  place.settle("invalid-definition", `The report "${report.id}"`);
  const { statement, sql } = built as NonNullable<typeof built>;
  debug?.(
    "query.sql",
    `${sql.text};\n${sql.values.map((value, index) => `-- $${index + 1} = ${JSON.stringify(String(value))}\n`).join("")}`,
  );
  const rows = new Spool<RawRow>();
  const groups = report.groups.map(() => new Spool<GroupTotals>());
  const close = () => {
    for (const spool of [rows, ...groups]) spool.close();
  };

  try {
    return await source.read({ timeZone: conventions.timeZone, signal }, async (snapshot) => {
      const oids = await snapshot.describe(sql);
      const { selection, keyColumns } = statement;
      const fields = bindFields(selection, oids);
      const keyFields = keyColumns.map(
        (column, level) => fields[column] ?? bindField(report.groups[level]?.name ?? "", oids[column] ?? 0),
      );
      const known = {
        fields: fields.map(({ name, kind }) => ({ name, kind })),
        keyKinds: keyFields.map(({ kind }) => kind),
      };
      const design = designFor(report, known, conventions);
      const basis = { design, fields, params: parameters.values };
      const prepared = { ...basis, selection, parameters, now, sql, keyFields, tally: new Tally(basis), rows, groups };
      return {
        ...prepared,
        ...(await readRows(prepared, statement, snapshot)),
        milliseconds: performance.now() - started,
        close,
      };
    });
  } catch (error) {
    close();
    throw error;
  }
}
