// What a file of `reports/` exports, as a Report: as it is written, and for each appearance that a run chooses.
import { memo } from "../cache/memo.ts";
import { withPartRules } from "../data/pack-rights.ts";
import { getDraft } from "../define/api/builder.ts";
import { getPackDraft } from "../define/api/pack.ts";
import { type Appearance, checkThemeName, defineWithAppearance, hasFixedPaper } from "../define/appearance.ts";
import { checkReport } from "../define/check.ts";
import { checkPack } from "../define/pack.ts";
import type { Report } from "../define/report.ts";
import type { ProjectContext } from "../define/settings.ts";

export interface Definition {
  readonly report: Report;
  /** Whether a run cannot choose its paper. */
  readonly hasFixedPaper: boolean;
  /** Each appearance has a Report of its own, so nothing that is cached for one is used for another. */
  withAppearance(chosen: Appearance): Report;
}

function toDefinition(report: Report, isFixed: boolean, define: (chosen: Appearance) => Report): Definition {
  const variants = memo((key: string) => define(JSON.parse(key)));
  return {
    report,
    hasFixedPaper: isFixed,
    withAppearance({ paper, orientation, theme }) {
      checkThemeName(theme, report.projectContext);
      const key = JSON.stringify({ paper, orientation, theme });
      return key === "{}" ? report : variants(key);
    },
  };
}

/** Undefined if the export is neither a report nor a pack. Throws with every fault that it has. */
export function checkDefinition(id: string, exported: unknown, projectContext: ProjectContext): Definition | undefined {
  const packDraft = getPackDraft(exported);
  if (packDraft) {
    const define = (chosen?: Appearance) => withPartRules(checkPack(id, packDraft, projectContext, chosen));
    return toDefinition(define(), false, define);
  }
  const draft = getDraft(exported);
  if (!draft) return undefined;
  const report = checkReport(id, draft, projectContext);
  const isFixed = hasFixedPaper(report, draft.options);
  return toDefinition(report, isFixed, (chosen) => defineWithAppearance(report, draft, chosen));
}
