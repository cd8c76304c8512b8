// Checks a whole report when it is loaded, without a database, and builds its design for each run.
import { memo, weakMemo } from "../cache/memo.ts";
import { messageOf } from "../errors/greenbar-error.ts";
import type { Conventions } from "../format/locale.ts";
import type { Kind } from "../value/kind.ts";
import type { Draft } from "./api/builder.ts";
import type { User } from "./api/user.ts";
import type { KnownResult } from "./design/binder.ts";
import { buildDesign } from "./design/design.ts";
import type { Design, KnownField } from "./design/model.ts";
import { Diagnostics } from "./diagnostics.ts";
import { sampleValue } from "./params/sample-values.ts";
import { readQuery } from "./query/query.ts";
import { defineReport, type Report } from "./report.ts";
import type { Selection } from "./selection.ts";
import type { ProjectContext } from "./settings.ts";

/** A selection's fields, with the kinds that the server gave, or else those that the schema promises. */
export function knownFields({ fields }: Selection, typed?: readonly { kind: Kind; untyped?: true }[]): KnownField[] {
  return fields.map(({ name, kind, decoder }, index) => ({
    name,
    kind: typed?.[index]?.untyped ? undefined : (typed?.[index]?.kind ?? kind),
    related: decoder.related && knownFields(decoder.related),
  }));
}

/** A user who has every attribute, so that a query can be built for nobody in particular. */
export const SAMPLE_USER: User = { id: "", roles: [], attribute: () => "a", attributeList: () => ["a"] };

/** What the query selects, as far as that can be learnt without a database, by building it for made-up parameters. */
export function guessSelection(
  report: Report,
  diagnostics: Diagnostics = new Diagnostics(report.id),
): Selection | undefined {
  if (!report.query) return undefined;
  let query: unknown;
  try {
    const parseContext = { ...report.conventions, now: new Date() };
    const params = Object.fromEntries(
      report.parameters.map((parameter) => [parameter.name, sampleValue(parameter, parseContext)]),
    );
    query = report.query({ params, user: SAMPLE_USER });
  } catch (error) {
    // The made-up values may be to blame. Then each run checks the fields instead.
    if (report.parameters.length === 0) diagnostics.fault(messageOf(error));
    return undefined;
  }
  // An async query is reported as a fault below. Its rejection must not end the process as an unhandled one.
  if (query instanceof Promise) query.catch(() => undefined);
  return diagnostics.attempt(() => readQuery(query).selection);
}

function checkDesign(report: Report, given: KnownResult["fields"], locale: string, diagnostics: Diagnostics): void {
  const selection = guessSelection(report, diagnostics.at("query").from(report.findOrigin("query")));
  const fields = given ?? (selection && knownFields(selection));
  const keyKinds = report.groups.map(({ by, period }) =>
    period ? "date" : fields?.find(({ name }) => name === by)?.kind,
  );
  const design = diagnostics.attempt(() =>
    buildDesign(report, { fields, keyKinds }, { ...report.conventions, locale }, diagnostics),
  );
  for (const part of design?.subreports ?? [])
    checkDesign(part.report, part.fields, locale, diagnostics.renamed(part.report.id));
}

/** Makes a Report of what a module exported, or throws with every fault that it has. */
export function checkReport(id: string, draft: Draft, projectContext: ProjectContext): Report {
  const diagnostics = new Diagnostics(id, projectContext.locate);
  const report = diagnostics.attempt(() => defineReport(id, draft, projectContext, diagnostics));
  // A translation can have faults of its own.
  if (report)
    for (const locale of new Set([report.conventions.locale, ...Object.keys(projectContext.messages)]))
      checkDesign(report, undefined, locale, diagnostics);
  diagnostics.throwIfAny("invalid-definition", `The report "${id}"`);
  return report as Report;
}

/** The key is the JSON of a design's inputs, so runs with equal inputs get the same design. */
const designs = weakMemo((report: Report) =>
  memo((key: string) => {
    const diagnostics = new Diagnostics(report.id, report.projectContext.locate);
    const [known, conventions] = JSON.parse(key) as [KnownResult, Conventions];
    const design = buildDesign(report, known, conventions, diagnostics);
    diagnostics.throwIfAny("invalid-definition", `The report "${report.id}"`);
    return design;
  }, 20),
);

/** The design for a run, or a throw with the faults that only the server's types could show. Runs that are alike share one. */
export function getDesign(report: Report, known: KnownResult, conventions: Conventions): Design {
  return designs(report)(JSON.stringify([known, conventions]));
}
