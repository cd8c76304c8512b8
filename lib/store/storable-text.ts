// Makes what users type, and what errors say, fit to be stored in the portal database.
import { invalidOptionError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";

const MAX_NAME_LENGTH = 80;

/** Cuts a text to a length, and replaces what PostgreSQL cannot store: NUL and unpaired surrogates. */
export function toStorableText(text: string, maxLength: number): string {
  return text.slice(0, maxLength).toWellFormed().replaceAll("\0", "\ufffd");
}

/** Tidies the name that a user gave to a schedule, a snapshot or a saved set. Throws if it is empty or too long. */
export function checkName(typed: string): string {
  const name = typed
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .toWellFormed();
  if (name === "" || name.length > MAX_NAME_LENGTH)
    throw invalidOptionError(msg("name.length", "A name needs 1 to {most} characters.", { most: MAX_NAME_LENGTH }));
  return name;
}
