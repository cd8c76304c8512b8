// The keys of an address that choose a run's paper, orientation and theme.
import { copyKeptKeys } from "./report-path.ts";

/** By the option that each sets. `_theme` is taken: it makes an embed light or dark. */
export const APPEARANCE_KEYS = { paper: "_paper", orientation: "_orientation", theme: "_reportTheme" } as const;

/** Copies all that an address passes on to the same report, the appearance included, into `query`, and returns it. */
export function copyRunKeys(query: URLSearchParams, from: URLSearchParams): URLSearchParams {
  return copyKeptKeys(copyKeptKeys(query, from), from, Object.values(APPEARANCE_KEYS));
}
