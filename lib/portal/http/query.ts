// Reads a URL's query into a report's parameters and its render options.

import type { RenderOptions } from "../../engine/render-options.ts";
import { invalidOptionError } from "../../errors/greenbar-error.ts";
import { quote, suggestion } from "../../errors/hints.ts";
import { msg } from "../../errors/message.ts";
import { isViewKey, readView } from "../../paths/view-keys.ts";
import type { Channel } from "../auth/authenticator.ts";
import { boundedValues } from "./query-bounds.ts";

type QueryOptions = Omit<RenderOptions, "format">;

const parseFlag = (text: string) => !/^(false|no|off|0)$/i.test(text);
const parseDigits = (text: string) => (/^\d+$/.test(text) ? Number(text) : text);

/** Greenbar's own query keys, and the option that each sets. The values are checked where the options are. */
const OPTION_PARSERS: Record<string, (text: string) => Record<string, unknown>> = {
  _locale: (locale) => ({ locale }),
  _tz: (timeZone) => ({ timeZone }),
  _paper: (paper) => ({ paper: paper || undefined }),
  _orientation: (orientation) => ({ orientation: orientation || undefined }),
  _reportTheme: (theme) => ({ theme: theme || undefined }),
  _page: (page) => ({ page: parseDigits(page) }),
  _standard: (standard) => ({ standard }),
  _bands: (bands) => ({ bands: parseFlag(bands) }),
  _data: (data) => ({ data: parseFlag(data) }),
  _burst: (burst) => ({ burst: parseFlag(burst) }),
  _bom: (bom) => ({ bom: parseFlag(bom) }),
  _separator: (separator) => ({ separator }),
  _decimal: (decimal) => ({ decimal }),
};

const PAGE_KEYS = ["_run", "_view", "_depth", "_find", "_match"];

/** Keys that are no render options: the routes of each channel read them themselves. */
const CHANNEL_KEYS: Record<Channel, readonly string[]> = {
  portal: PAGE_KEYS,
  embed: ["_token", "_theme", ...PAGE_KEYS],
  api: ["_token", "_run", "_progress"],
};

/** A count from 1, if the key is given. */
export function parseCount(query: URLSearchParams, key: string): number | undefined {
  const text = query.get(key);
  if (!text) return undefined;
  if (/^[1-9]\d{0,9}$/.test(text)) return Number(text);
  throw invalidOptionError(
    msg("request.not-a-count", "{name} must be a whole number from 1 up, not {text}.", {
      name: key,
      text: quote(text),
    }),
  );
}

function checkTheme(query: URLSearchParams): void {
  const theme = query.get("_theme") ?? "light";
  if (theme === "light" || theme === "dark") return;
  throw invalidOptionError(
    msg("request.invalid-theme", '_theme is "light" or "dark", not {theme}.', { theme: quote(theme) }),
  );
}

function isChannelKey(key: string, channel: Channel | undefined): boolean {
  return channel !== undefined && CHANNEL_KEYS[channel].includes(key);
}

function parseOption(key: string, text: string): Record<string, unknown> {
  const parse = Object.hasOwn(OPTION_PARSERS, key) ? OPTION_PARSERS[key] : undefined;
  if (parse) return parse(text);
  const hint = suggestion(key, Object.keys(OPTION_PARSERS));
  throw invalidOptionError(msg("request.unknown-option", "{name} is not a known option.", { name: quote(key) }, hint));
}

/** Keys that start with `_` are Greenbar's; the others are the report's parameters. */
export function parseOptions(query: URLSearchParams, channel?: Channel): QueryOptions {
  const values = boundedValues(query);
  checkTheme(query);
  const keys = [...values.keys()].filter((key) => !isChannelKey(key, channel) && !isViewKey(key));
  const parameterNames = keys.filter((key) => !key.startsWith("_"));
  const params = Object.fromEntries(parameterNames.map((name) => [name, values.get(name)]));
  const options = keys.filter((key) => key.startsWith("_")).map((key) => parseOption(key, query.get(key) ?? ""));
  const view = readView(query);
  return Object.assign({ params }, ...options, view && { view });
}
