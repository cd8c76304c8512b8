// How the key of a period is shown, unless its group or dimension has a format.
import { BUILT_IN_FORMATS, type FormatOptions } from "../../format/spec.ts";
import type { Period } from "../api/period-schema.ts";

export const PERIOD_FORMATS: Record<Period, FormatOptions> = {
  day: BUILT_IN_FORMATS.date,
  week: { pattern: "YYYY-'W'ww" },
  month: { pattern: "LLLL y" },
  quarter: { pattern: "QQQ y" },
  year: { pattern: "y" },
  "fiscal-quarter": { pattern: "nnn fff" },
  "fiscal-year": { pattern: "fff" },
};
