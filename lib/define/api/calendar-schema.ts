// The options that say where a report's weeks and fiscal years begin.
import * as v from "valibot";
import { choice, optionsOf, required } from "../../schema/options.ts";

/** In the order of ISO 8601, which counts from 1 for Monday. */
export const WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"] as const;

export const weekStartSchema = choice(WEEKDAYS, "day of the week");

const isMonth = (month: unknown) => typeof month === "number" && Number.isInteger(month) && month >= 1 && month <= 12;

export const fiscalYearSchema = optionsOf({
  /** The month on whose first day it begins, from 1 for January to 12. */
  startMonth: required<number>(isMonth, "a fiscal year needs a startMonth, from 1 for January to 12."),
  /** The year from April 2024 is 2024/25 for `span`, 2024 for `start` and 2025 for `end`. Default: `span`. */
  label: v.optional(choice(["span", "start", "end"], "fiscal year label"), "span"),
  /** Stands before that number in every locale, with any space that it needs. Default: `FY `, or the locale's word. */
  prefix: v.optional(v.string()),
});

export interface FiscalYearOptions extends v.InferInput<typeof fiscalYearSchema> {}
