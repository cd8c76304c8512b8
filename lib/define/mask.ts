// A masked field of a report, as `.mask` defines it.
import { checkLeading } from "../format/mask.ts";
import { maskSchema } from "./api/mask-schema.ts";
import type { BuilderCalls } from "./builder-calls.ts";

/** A field whose value is hidden from users who have none of `unlessRoles`. */
export interface Mask {
  readonly field: string;
  readonly unlessRoles: readonly string[];
  readonly pattern: string | undefined;
  /** How many of the pattern's `#` show the first characters of the value. */
  readonly leading?: number;
  readonly pseudonym: boolean;
  /** The columns to keep secret; undefined for all that the field is made of. */
  readonly columns: readonly string[] | undefined;
}

export function defineMasks(calls: BuilderCalls): Mask[] {
  return calls.all<[string, unknown?]>("mask").flatMap(([field, given = {}]) => {
    const at = calls.at("mask", field);
    const options = at.parse(maskSchema, given);
    if (!options) return [];
    const { unlessRole = [], pattern, leading, pseudonym, columns } = options;
    if (pattern !== undefined && pseudonym) {
      at.fault("give a pattern or a pseudonym, not both.");
      return [];
    }
    at.attempt(() => checkLeading(pattern, leading));
    return { field, unlessRoles: unlessRole, pattern, leading, pseudonym, columns };
  });
}
