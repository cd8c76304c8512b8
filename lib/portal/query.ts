import { GreenbarError, quote, suggest } from "../errors.ts";
import type { RenderOptions } from "../project/request.ts";
import type { Door } from "./portal.ts";

type QueryOptions = Omit<RenderOptions, "format">;

const flag = (text: string) => !/^(false|no|off|0)$/i.test(text);
const number = (text: string) => (/^\d+$/.test(text) ? Number(text) : text);

/** Greenbar's own query keys, and the option that each sets. The values are checked where the options are. */
const KEYS: Record<string, (text: string) => Record<string, unknown>> = {
  _locale: (locale) => ({ locale }),
  _tz: (timeZone) => ({ timeZone }),
  _page: (page) => ({ page: number(page) }),
  _standard: (standard) => ({ standard }),
  _bands: (bands) => ({ bands: flag(bands) }),
  _data: (data) => ({ data: flag(data) }),
  _bom: (bom) => ({ bom: flag(bom) }),
  _separator: (separator) => ({ separator }),
  _decimal: (decimal) => ({ decimal }),
};

/** Keys that the route itself has dealt with. */
const DOOR_KEYS: Record<Door, readonly string[]> = { portal: [], api: ["_token"], embed: ["_token", "_theme"] };

/** Keys that start with `_` are Greenbar's; the others are the report's parameters. */
export function optionsOfQuery(query: URLSearchParams, door: Door): QueryOptions {
  const theme = query.get("_theme") ?? "light";
  if (theme !== "light" && theme !== "dark")
    throw new GreenbarError("invalid-option", `_theme is "light" or "dark", not ${quote(theme)}.`);
  const keys = [...new Set(query.keys())].filter((key) => !DOOR_KEYS[door].includes(key));
  const params = Object.fromEntries(keys.filter((key) => !key.startsWith("_")).map((key) => [key, query.getAll(key)]));
  const own = keys
    .filter((key) => key.startsWith("_"))
    .map((key) => {
      const read = Object.hasOwn(KEYS, key) ? KEYS[key] : undefined;
      if (!read)
        throw new GreenbarError(
          "invalid-option",
          `${quote(key)} is not a known option.${suggest(key, Object.keys(KEYS))}`,
        );
      return read(query.get(key) ?? "");
    });
  return Object.assign({ params }, ...own);
}
