// The user that a report is run for, as callers give it and as a report's callbacks and scopes see it.
import type { SQL } from "drizzle-orm";

/** Who a report is run for. */
export interface Identity {
  /** What callbacks get as `user.id`, such as an email address. Default: empty. */
  id?: string;
  /** The roles that `roles` and `unlessRole` options are checked against. Default: none. */
  roles?: readonly string[];
  /** Values by name, such as a region, which scopes read with `user.attribute`. Default: none. */
  attributes?: Readonly<Record<string, string | readonly string[]>>;
}

/** Who a report is run for, as its callbacks see them. */
export interface User {
  /** An account's email, or what an embed token or a caller gave. Empty for nobody. */
  readonly id: string;
  /** The names of the roles that the user has. */
  readonly roles: readonly string[];
  /** The user's value of an attribute. If they do not have exactly one, the run is refused. */
  attribute(name: string): string;
  /** All the user's values of an attribute. If they have none, the run is refused. */
  attributeList(name: string): string[];
}

/** `true` is every row and `false` none. `undefined` refuses the run. */
export type RowScope<Columns> = (row: Columns, user: User) => SQL | boolean | undefined;
