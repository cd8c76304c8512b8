import { QueryBuilder } from "drizzle-orm/pg-core";
import { messageOf } from "../errors.ts";
import type { Conventions } from "../format/locale.ts";
import { memo, weakMemo } from "../memo.ts";
import type { Draft } from "./api/builder.ts";
import type { Known } from "./design/binder.ts";
import { designReport } from "./design/design.ts";
import type { Design } from "./design/model.ts";
import { sampleOf } from "./params/parameter.ts";
import { Place } from "./place.ts";
import { defineReport, type Report, type Surroundings } from "./report.ts";
import { selectionOf } from "./selection.ts";

/** The query's fields, as far as they can be learnt without a database, by building it with made-up parameters. */
function guessFields(report: Report, place: Place): Known["fields"] {
  let query: unknown;
  try {
    const reading = { ...report.conventions, now: new Date() };
    const params = Object.fromEntries(
      report.parameters.map((parameter) => [parameter.name, sampleOf(parameter, reading)]),
    );
    query = report.query({ db: new QueryBuilder(), params });
  } catch (error) {
    // The made-up values may be to blame. Then each run checks the fields instead.
    if (report.parameters.length === 0 && typeof report.query === "function") place.fault(messageOf(error));
    return undefined;
  }
  if (query instanceof Promise) query.catch(() => undefined);
  return place.attempt(() => selectionOf(query).fields);
}

/** Makes a Report of what a module exported, or throws with every fault that it has. */
export function checkReport(id: string, draft: Draft, surroundings: Surroundings): Report {
  const place = new Place(id);
  const report = place.attempt(() => defineReport(id, draft, surroundings, place));
  if (report) {
    const fields = guessFields(report, place.at("query"));
    const keyKinds = report.groups.map(({ by, period }) =>
      period ? "date" : fields?.find(({ name }) => name === by)?.kind,
    );
    // A translation can have faults of its own.
    for (const locale of new Set([report.conventions.locale, ...Object.keys(surroundings.messages)])) {
      place.attempt(() => designReport(report, { fields, keyKinds }, { ...report.conventions, locale }, place));
    }
  }
  place.settle("invalid-definition", `The report "${id}"`);
  return report as Report;
}

const designs = weakMemo((report: Report) =>
  memo((key: string) => {
    const place = new Place(report.id);
    const design = designReport(report, ...(JSON.parse(key) as [Known, Conventions]), place);
    place.settle("invalid-definition", `The report "${report.id}"`);
    return design;
  }, 20),
);

/** The design for a run, or a throw with the faults that only the server's types could show. Runs that are alike share one. */
export function designFor(report: Report, known: Known, conventions: Conventions): Design {
  return designs(report)(JSON.stringify([known, conventions]));
}
