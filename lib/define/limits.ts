// The limits that a run is held to, and the error for passing one.
import type { InferOutput } from "valibot";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";
import { parse } from "../schema/parse.ts";
import { limitsSchema } from "./api/limits-schema.ts";

export type Limits = Readonly<InferOutput<typeof limitsSchema>>;

export const DEFAULT_LIMITS: Limits = parse(limitsSchema, {});

/** `what` says what there is too much of. */
export function limitExceededError(limits: Limits, name: keyof Limits, what: string): GreenbarError {
  return new GreenbarError(
    "limit-exceeded",
    msg(
      "limit.exceeded",
      "{what}, so the report was not made. The limit is {limit}: ask for less, or have limits.{name} raised.",
      { what, limit: limits[name].toLocaleString("en"), name },
    ),
  );
}
