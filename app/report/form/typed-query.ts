// Turns what is typed into a report's form into the query of a URL.
import { isDay } from "../../../lib/value/day.ts";
import { withCurrentToken } from "../embed-token.ts";

/** Text in the first input alone may be a whole range, such as `2024-01`. A day that was picked there still needs an end. */
function joinRange(from: string, to: string): string {
  return to === "" && !isDay(from) ? from : `${from}..${to}`;
}

/**
 * A form's fields as the query of an address. Where one parameter takes several inputs, each has a suffix:
 * `period.preset`, `period.from` and `period.to`; `paid.box` and `paid.ticked`; `codes.lines`.
 */
export function formToQuery(form: FormData): URLSearchParams {
  const query = new URLSearchParams();
  // `form.get` goes over all fields each time, and anyone can post thousands.
  const firstValues = new Map([...form].reverse());
  for (const [key, value] of form) {
    if (key.startsWith("$") || typeof value !== "string") continue;
    const [name = "", part] = key.split(".");
    const other = (suffix: string) => String(firstValues.get(`${name}.${suffix}`) ?? "");
    // Greenbar's own keys, such as `_filter.total`, have no suffixes.
    if (part === undefined || key.startsWith("_")) query.append(key, value);
    else if (part === "lines") for (const line of value.split(/\r?\n/)) query.append(name, line);
    else if (part === "box") query.append(name, String(firstValues.has(`${name}.ticked`)));
    else if (part === "from") query.append(name, other("preset") || joinRange(value, other("to")));
  }
  return query;
}

/** What a form holds at this moment, in the browser. */
export function currentFormQuery(form: HTMLFormElement | null): string {
  return withCurrentToken(formToQuery(new FormData(form ?? undefined)));
}
