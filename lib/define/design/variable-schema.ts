// The options of a variable.
import * as v from "valibot";
import { callback, type EntriesFor, optionsOf } from "../../schema/options.ts";
import type { Shape } from "../api/shape.ts";
import type { VariableOptions, Where } from "../api/variables.ts";
import { aggregateEntries, deferred } from "./schema.ts";

export function variableSchema(method: string) {
  return optionsOf({
    reset: deferred<VariableOptions<Shape>["reset"]>(),
    where: v.optional(callback<Where<Shape>>()),
    ...aggregateEntries(method),
  } satisfies EntriesFor<VariableOptions<Shape>>);
}
