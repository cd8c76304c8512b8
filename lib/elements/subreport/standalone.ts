// The settings of a subreport that was written as a report of its own, in another file.
import { isDeepStrictEqual } from "node:util";
import type { Draft } from "../../define/api/builder.ts";
import type { Diagnostics } from "../../define/diagnostics.ts";
import { DEFAULT_SOURCE, type Report } from "../../define/report.ts";
import { defineSettings } from "../../define/settings.ts";
import { quote } from "../../errors/hints.ts";
import type { Calendar } from "../../value/period.ts";

/** A run has one calendar. In another than its own, a report's periods would hold other rows or have other names. */
function checkSameCalendar(own: Calendar, parent: Calendar, diagnostics: Diagnostics): void {
  const fault = (name: keyof Calendar) =>
    diagnostics.fault(`its ${name} is not its parent's. Give both the same, or set it on the project alone.`);
  if ((own.weekStart ?? 1) !== (parent.weekStart ?? 1)) fault("weekStart");
  if (own.fiscalYear && !isDeepStrictEqual(own.fiscalYear, parent.fiscalYear)) fault("fiscalYear");
}

/**
 * What a report that was written to stand alone keeps as a subreport: all that gives its figures their meaning.
 * A run has one zone and locale, so it is a fault if it asks for another.
 */
export function standaloneSettings(
  { options }: Draft,
  parent: Report,
  diagnostics: Diagnostics,
): Pick<Report, "conventions" | "formats" | "limits" | "defaultSource"> {
  const own = defineSettings(options, parent.projectContext, diagnostics);
  for (const name of ["locale", "timeZone"] as const) {
    const asked = own.conventions[name];
    const given = parent.conventions[name];
    if (options[name] !== undefined && asked !== given)
      diagnostics.fault(`its ${name} is ${quote(asked)}, and a subreport has its parent's, ${quote(given)}.`);
  }
  checkSameCalendar(own.conventions, parent.conventions, diagnostics);
  return {
    conventions: { ...parent.conventions, currency: own.conventions.currency },
    formats: { ...parent.formats, ...own.formats },
    defaultSource: DEFAULT_SOURCE,
    limits: options.limits ? own.limits : parent.limits,
  };
}
