// Parses the recipients of a mail.

import { invalidOptionError } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";

/** The source of a regular expression for a domain name. */
export const DOMAIN: string = String.raw`[\p{L}\p{N}-]+(?:\.[\p{L}\p{N}-]+)*`;
/** No quotes, comments or source routes, with which an address could lead to another domain than it seems to. */
const ADDRESS = new RegExp(String.raw`^[\p{L}\p{N}.#$&'*+/=?^_{|}~-]{1,64}@${DOMAIN}$`, "u");
const MAX_RECIPIENTS = 200;

/** Reads addresses as people type and paste them: apart by commas, semicolons or lines, perhaps as `Name <address>`. */
export function parseRecipients(typed: string): string[] {
  const addresses = typed
    .replace(/"[^"\n]*"\s*(?=<)/g, "")
    .split(/[,;\n]/)
    .flatMap((entry) => (/^[^@]*<([^<>]*)>\s*$/.exec(entry)?.[1] ?? entry).split(/\s+/))
    .filter(Boolean);
  const invalid = addresses.find((address) => address.length > 254 || !ADDRESS.test(address));
  if (invalid !== undefined)
    throw invalidOptionError(
      msg("mail.invalid-address", "{value} is not an email address.", { value: quote(invalid) }),
    );
  if (addresses.length > MAX_RECIPIENTS)
    throw invalidOptionError(
      msg("mail.too-many-recipients", "There can be at most {max} recipients.", { max: MAX_RECIPIENTS }),
    );
  const byLowerCase = new Map(addresses.map((address) => [address.toLowerCase(), address]));
  return [...byLowerCase.values()];
}
