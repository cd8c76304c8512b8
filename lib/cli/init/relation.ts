// What `greenbar init` knows of a table or view in the user's database.
import type { ScalarKind } from "../../value/kind.ts";

export interface Column {
  readonly name: string;
  /** As SQL writes it, such as `numeric(10, 2)` or `text[]`. */
  readonly type: string;
  readonly kind: ScalarKind | undefined;
  readonly notNull: boolean;
  /** Whether it is the primary key, or a part of it. */
  readonly primaryKey: boolean;
  /** The labels, if its type is an enum. */
  readonly values?: readonly string[];
  /** Whether it is part of a foreign key. */
  readonly foreignKey: boolean;
}

/** A table or a view of the user's database. */
export interface Relation {
  /** Undefined for the one that tables are in unless they say otherwise. */
  readonly schema: string | undefined;
  readonly name: string;
  readonly view: boolean;
  readonly columns: readonly Column[];
}

export function isWholeNumber({ kind }: Column): boolean {
  return kind === "integer" || kind === "bigint";
}
