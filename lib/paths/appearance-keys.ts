// The keys of an address that choose a run's paper, orientation and theme, and all that an address passes on.
import { copyKeptKeys } from "./report-path.ts";
import { isViewKey } from "./view-keys.ts";

/** By the option that each sets. `_theme` is taken: it makes an embed light or dark. */
export const APPEARANCE_KEYS = { paper: "_paper", orientation: "_orientation", theme: "_reportTheme" } as const;

/** Copies all that an address passes on to the same report, the appearance and the view included, into `query`, and returns it. */
export function copyRunKeys(query: URLSearchParams, from: URLSearchParams): URLSearchParams {
  const viewEntries = [...from].filter(([key, value]) => isViewKey(key) && value !== "");
  for (const key of new Set(viewEntries.map(([name]) => name))) query.delete(key);
  for (const [key, value] of viewEntries) query.append(key, value);
  return copyKeptKeys(copyKeptKeys(query, from), from, Object.values(APPEARANCE_KEYS));
}
