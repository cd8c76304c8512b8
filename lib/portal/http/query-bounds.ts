// Bounds on the size of a request's query, so that no key can be repeated until it costs the server dearly.
import { invalidOptionError } from "../../errors/greenbar-error.ts";
import { quote } from "../../errors/hints.ts";
import { msg } from "../../errors/message.ts";

/** How often a key may be given. */
const MAX_REPEATS = new Map([
  ["_sort", 32],
  ["_only", 200],
  // A PostgreSQL result cannot have more columns than this.
  ["_hide", 1664],
]);
/** For Greenbar's other keys, of which only one value is used. */
const MAX_OTHER_REPEATS = 10;
export const MAX_OPTION_CHARACTERS = 1000;
const MAX_BLANK_VALUES = 10_000;
/** For all keys together. It is about what fits into an address; a report's `listLength` is usually stricter. */
const MAX_VALUES = 40_000;
const MAX_FILTERS = 100;
const MAX_NAMES = 200;

const isBlank = (value: string) => value.trim() === "";

function checkOption(key: string, values: readonly string[]): void {
  const most = MAX_REPEATS.get(key) ?? MAX_OTHER_REPEATS;
  if (values.length > most)
    throw invalidOptionError(
      msg("request.key-repeated", "{name} can be given at most {most} times, not {count}.", {
        name: quote(key),
        most,
        count: values.length,
      }),
    );
  // A token may hold a long list of locked values.
  if (key !== "_token" && values.some(({ length }) => length > MAX_OPTION_CHARACTERS))
    throw invalidOptionError(
      msg("request.option-too-long", "{name} cannot have more than {most} characters.", {
        name: quote(key),
        most: MAX_OPTION_CHARACTERS,
      }),
    );
}

function checkParameter(name: string, values: readonly string[]): void {
  if (values.filter(isBlank).length > MAX_BLANK_VALUES)
    throw invalidOptionError(
      msg("request.too-many-blanks", "{name} cannot have more than {most} blank values.", {
        name: quote(name),
        most: MAX_BLANK_VALUES,
      }),
    );
}

/** The values of each key, in order. Throws if the query is past a bound. */
export function boundedValues(query: URLSearchParams): ReadonlyMap<string, string[]> {
  const byKey = new Map<string, string[]>();
  let filters = 0;
  let count = 0;
  for (const [key, value] of query) {
    count++;
    if (count > MAX_VALUES)
      throw invalidOptionError(
        msg("request.too-many-values", "At most {most} values can be given, and {name} has one more.", {
          most: MAX_VALUES,
          name: quote(key),
        }),
      );
    const values = byKey.get(key);
    if (values) {
      values.push(value);
      continue;
    }
    byKey.set(key, [value]);
    if (key.startsWith("_filter.")) filters++;
    if (filters > MAX_FILTERS)
      throw invalidOptionError(
        msg("request.too-many-filters", '"_filter" can be given for at most {most} fields.', { most: MAX_FILTERS }),
      );
    if (byKey.size - filters > MAX_NAMES)
      throw invalidOptionError(
        msg(
          "request.too-many-keys",
          "At most {most} different parameters and options can be given, and {name} is one more.",
          { most: MAX_NAMES, name: quote(key) },
        ),
      );
  }
  for (const [key, values] of byKey) {
    if (key.startsWith("_")) checkOption(key, values);
    else checkParameter(key, values);
  }
  return byKey;
}
