// Checks an id before it is looked up, since PostgreSQL answers a malformed UUID with an error rather than with no rows.

export function isUuid(text: string): boolean {
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(text);
}
