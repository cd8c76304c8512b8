// Roles and attributes: whether a user may open a report, and the `user` that its callbacks get.
import { GreenbarError } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import type { Message } from "../errors/message.ts";
import { msg } from "../errors/message.ts";
import type { Identity, User } from "./api/user.ts";

export function checkRoles(roles: unknown): string[] {
  if (isListOfNames(roles)) return roles;
  throw new Error("roles must be a list of at least one name.");
}

export function isListOfNames(names: unknown): names is string[] {
  return Array.isArray(names) && names.length > 0 && names.every((name) => typeof name === "string" && name !== "");
}

export function hasRole(user: Pick<User, "roles">, roles: readonly string[]): boolean {
  return roles.some((role) => user.roles.includes(role));
}

/** Whether a report's `roles` let a user in. */
export function isOpenTo(user: Pick<User, "roles">, { roles }: { roles: readonly string[] | undefined }): boolean {
  return !roles || hasRole(user, roles);
}

export function forbiddenError(reason: Message): GreenbarError {
  return new GreenbarError("forbidden", reason);
}

export function toUser({ id = "", roles = [], attributes = {} }: Identity = {}): User {
  // Were it a string, `roles.includes("admin")` would also be true of "not-admin".
  if (!Array.isArray(roles))
    throw new GreenbarError("invalid-option", msg("user.roles-not-a-list", "A user's roles must be a list."));
  const attributeList = (name: string) => {
    const given = Object.hasOwn(attributes, name) ? attributes[name] : undefined;
    const values = [given || []].flat().filter((value) => value !== "");
    if (values.length === 0)
      throw forbiddenError(
        msg(
          "access.attribute-missing",
          "This report needs the attribute {name}, which you do not have. Ask an administrator.",
          { name: quote(name) },
        ),
      );
    return values;
  };
  const attribute = (name: string) => {
    const [value = "", another] = attributeList(name);
    if (another !== undefined)
      throw forbiddenError(
        msg(
          "access.attribute-ambiguous",
          "This report needs one value of the attribute {name}, and you have several. Ask an administrator.",
          { name: quote(name) },
        ),
      );
    return value;
  };
  return Object.freeze({ id, roles: Object.freeze([...roles]), attribute, attributeList });
}
