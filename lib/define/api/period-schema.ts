// The periods of the calendar that groups, charts and crosstabs can sort dates into.
import type { InferInput } from "valibot";
import { choice } from "../../schema/options.ts";
import { PERIODS } from "../../value/period.ts";

export const periodSchema = choice(PERIODS, "period");

export type Period = InferInput<typeof periodSchema>;
