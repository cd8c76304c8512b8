// Writes the time of a coming run, with its day of the week.

export function formatRun(time: Date, timeZone: string, locale: string): string {
  return time.toLocaleString(locale, {
    weekday: "long",
    year: "numeric",
    month: "short",
    day: "numeric",
    hour: "numeric",
    minute: "2-digit",
    timeZoneName: "short",
    timeZone,
  });
}
