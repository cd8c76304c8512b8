// What a statement's result depends on. Masks are checked against this, so that no masked column leaks.
import { forbiddenError } from "../define/access.ts";
import { msg } from "../errors/message.ts";

/** Something that a value is read from. */
export interface Origin {
  /** The same wherever the same thing is read. */
  readonly id: string;
  /** For messages, such as `customer.email`. */
  readonly name: string;
  /** `computed` is an expression's result. `unknown` is something that may read any column at all. */
  readonly kind: "column" | "computed" | "unknown";
  /** Whether it is only compared, as in a subquery's `where`, and its value does not go into the result. */
  readonly compared: boolean;
}

export interface Lineage {
  /** For each result column, what its value depends on. */
  readonly columns: readonly (readonly Origin[])[];
  /** What decides which rows come, and in what order. */
  readonly rows: readonly Origin[];
}

/** The refusal for when a lineage cannot be told. */
export function lineageUnknown(cause?: unknown): Error {
  const error = forbiddenError(
    msg(
      "mask.no-lineage",
      "Some fields are masked for you, and the database did not tell which columns the query reads.",
    ),
  );
  return Object.assign(error, { cause });
}
