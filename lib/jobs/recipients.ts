// Parses the recipients of a mail, and holds them to the domains that an administrator allows.

import { forbiddenError } from "../define/access.ts";
import { invalidOptionError } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import type { Store } from "../store/store.ts";
import { mailDomains } from "./schema.ts";

const DOMAIN = String.raw`[\p{L}\p{N}-]+(?:\.[\p{L}\p{N}-]+)*`;
/** No quotes, comments or source routes, with which an address could lead to another domain than it seems to. */
const ADDRESS = new RegExp(String.raw`^[\p{L}\p{N}.#$&'*+/=?^_{|}~-]{1,64}@${DOMAIN}$`, "u");
const DOMAIN_PATTERN = new RegExp(String.raw`^(\*\.)?${DOMAIN}$`, "u");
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

/**
 * Throws unless the address is in one of the domains. `*.example.com` allows subdomains, and an empty list allows all.
 */
export function checkDomain(address: string, domains: readonly string[]): void {
  const addressDomain = address.slice(address.lastIndexOf("@") + 1).toLowerCase();
  const matches = (domain: string) =>
    domain.startsWith("*.") ? addressDomain.endsWith(domain.slice(1)) : addressDomain === domain;
  if (domains.length > 0 && !domains.some(matches))
    throw forbiddenError(
      msg("mail.domain-not-allowed", "Mail may not go to {domain}. An administrator can allow it.", {
        domain: quote(addressDomain),
      }),
    );
}

export async function getAllowedDomains(store: Store): Promise<string[]> {
  return (await store.select().from(mailDomains).orderBy(mailDomains.domain)).map(({ domain }) => domain);
}

/** Replaces the allowed domains with those in a typed list, and returns them. */
export async function setAllowedDomains(store: Store, typed: string): Promise<string[]> {
  const entries = typed
    .toLowerCase()
    .split(/[\s,;]+/)
    .filter(Boolean);
  const domains = [...new Set(entries.map((entry) => entry.replace(/^@/, "")))];
  const invalid = domains.find((domain) => !DOMAIN_PATTERN.test(domain));
  if (invalid !== undefined)
    throw invalidOptionError(msg("mail.invalid-domain", "{value} is not a domain.", { value: quote(invalid) }));
  await store.transaction(async (transaction) => {
    await transaction.delete(mailDomains);
    if (domains.length > 0) await transaction.insert(mailDomains).values(domains.map((domain) => ({ domain })));
  });
  return domains;
}
