// The periods of the calendar that groups, charts and crosstabs can sort dates into.
import type { InferInput } from "valibot";
import { choice } from "../../schema/options.ts";

export const periodSchema = choice(["day", "week", "month", "quarter", "year"], "period");

export type Period = InferInput<typeof periodSchema>;
