/** The options of a time zone's select, with the one that is chosen among them. */
export function timeZoneOptions(chosen: string | null): [string, string][] {
  const zones = new Set(["UTC", ...(chosen ? [chosen] : []), ...Intl.supportedValuesOf("timeZone")]);
  return [...zones].sort().map((zone) => [zone, zone.replaceAll("_", " ")]);
}
