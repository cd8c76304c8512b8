// A user's roles and attributes: reads them as typed, prints them, and tidies them for storing.
import type { Identity } from "../define/api/user.ts";
import { invalidOptionError } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import type { accounts } from "./schema.ts";

type UserRights = Pick<typeof accounts.$inferSelect, "roles" | "attributes">;

/** Reads `name=value` pairs. A name that is given again gets a list. */
export function parseAttributes(pairs: readonly string[]): Record<string, string[]> {
  const attributes = new Map<string, string[]>();
  for (const pair of pairs.filter((each) => each.trim())) {
    const [, name, value] = /^\s*([^=]*[^=\s])\s*=\s*(.*\S)\s*$/s.exec(pair) ?? [];
    if (!name || !value)
      throw invalidOptionError(
        msg("user.attribute-syntax", "An attribute is written name=value, not {pair}.", { pair: quote(pair) }),
      );
    attributes.set(name, [...(attributes.get(name) ?? []), value]);
  }
  return Object.fromEntries(attributes);
}

export function listAttributes({ attributes }: Pick<UserRights, "attributes">): string[] {
  return Object.entries(attributes).flatMap(([name, values]) => values.map((value) => `${name}=${value}`));
}

function normalizeAttributes(attributes: NonNullable<Identity["attributes"]>): UserRights["attributes"] {
  const entries = Object.entries(attributes).map(([name, values]) => [name, [values ?? []].flat().map(String)]);
  return Object.fromEntries(entries);
}

/** Roles and attributes as they are stored. What is not given stays undefined. */
export function normalizeRights({ roles, attributes }: Identity): Partial<UserRights> {
  return {
    roles: roles && [...new Set(roles.map((role) => role.trim()).filter(Boolean))],
    attributes: attributes && normalizeAttributes(attributes),
  };
}
