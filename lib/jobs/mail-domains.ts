// The domains to which an administrator allows mail to go.
import { forbiddenError } from "../define/access.ts";
import { invalidOptionError } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import type { Store } from "../store/store.ts";
import { DOMAIN } from "./recipients.ts";
import { mailDomains } from "./schema.ts";

const DOMAIN_PATTERN = new RegExp(String.raw`^(\*\.)?${DOMAIN}$`, "u");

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
