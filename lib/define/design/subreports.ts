import { quote } from "../../errors.ts";
import { draftOf, report } from "../api/builder.ts";
import type { Element } from "../api/elements.ts";
import type { Place } from "../place.ts";
import { defineReport } from "../report.ts";
import type { Binder } from "./binder.ts";
import type { ContentRule } from "./model.ts";

const NEEDS_QUERY = ["query", "filter", "scope", "mask", "limit", "groupBy"];

/** A subreport is a report of its own, with its parent's settings and parameters, and its cell's width for a page. */
export function bindSubreport(binder: Binder, { subject }: Element, available: number, place: Place): ContentRule {
  const { field: name, define } = subject as { field?: string; define(builder: unknown): unknown };
  const parent = binder.report;
  const draft = draftOf(define(report({ title: parent.title })));
  if (!draft) throw new Error("its function must return the builder that it is given.");
  const field = name === undefined ? undefined : binder.field(name);
  const fields = field && binder.known.fields?.[field.index]?.related;
  if (field && binder.known.fields && !fields)
    throw new Error(`${quote(name)} must be made by related.many or related.one.`);
  if (!field && !parent.query)
    throw new Error("a subreport of related rows cannot hold one with a query, which would run for each row.");
  const stray = draft.calls.find(({ method }) => method === "params" || (field && NEEDS_QUERY.includes(method)));
  if (stray) throw new Error(`.${stray.method} does not apply to this subreport.`);
  const inherited = { ...parent, depth: binder.depth, paper: { ...parent.paper, innerWidth: available } };
  const child = defineReport(place.name, draft, parent.surroundings, place, {
    parent: inherited,
    related: Boolean(field),
  });
  binder.parts.push({ report: child, fields });
  return { kind: "subreport", report: child, field: field?.index };
}
