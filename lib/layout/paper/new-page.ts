// Reads whether a band asks to start a page, and whether a report asks for the front of a sheet.

import { NO_ROW } from "../../compute/run-row.ts";
import type { NewPage } from "../../define/api/group-schema.ts";
import type { BandRule } from "../../define/design/model.ts";
import type { Report } from "../../define/report.ts";
import type { LayoutContext } from "../context.ts";
import type { Evaluator } from "../evaluator.ts";

export function readNewPage(rule: BandRule, evaluator: Evaluator, { problems }: LayoutContext): NewPage {
  if (!rule.newPage) return false;
  try {
    const newPage = rule.newPage(evaluator.context);
    return newPage === "odd" ? newPage : Boolean(newPage);
  } catch (error) {
    if (error !== NO_ROW) problems.fail(rule.place, evaluator.position.runRow?.index, error);
    return false;
  }
}

/** Whether a group or a band has `newPage: "odd"`. Such a report begins on an odd page too, whatever comes before it. */
export function asksForOddPages({ groups, bands }: Report): boolean {
  return [...groups, ...bands.map(({ options }) => options)].some(({ newPage }) => newPage === "odd");
}
