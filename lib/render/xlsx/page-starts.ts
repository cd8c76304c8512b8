// Finds the bands at which the report asks for a new page.

import type { GroupTotals } from "../../compute/run-builder.ts";
import type { BandRule } from "../../define/design/model.ts";
import type { Band } from "../../layout/band.ts";
import { isBody } from "../../layout/band-sequence.ts";
import type { LayoutContext } from "../../layout/context.ts";
import { Evaluator } from "../../layout/evaluator.ts";
import { followsItsHeader } from "../../layout/paper/breaks.ts";
import { readNewPage } from "../../layout/paper/new-page.ts";

/** The function must be called for every band of a sheet, in order. */
export function createPageStartFinder(layout: LayoutContext): (band: Band) => boolean {
  const { run } = layout;
  // A group ends whenever one around it does, so the innermost that starts pages decides.
  const level = run.design.report.groups.findLastIndex(({ newPage }) => newPage);
  let open: GroupTotals | undefined;
  let previous: Band | undefined;
  return (band) => {
    const { rule, position } = band;
    const above = previous;
    previous = band;
    if (level >= 0 && isBody(rule)) {
      const ended = open;
      open = position?.groups[level];
      if (ended && ended !== open) return true;
    }
    if (!rule.newPage || !position || !above || followsItsHeader(above, band)) return false;
    return readNewPage(rule as BandRule, new Evaluator(run, position), layout) !== false;
  };
}
