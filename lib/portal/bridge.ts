import type { Portal } from "./portal.ts";

/**
 * `greenbar start` opens the project and leaves it here for the routes. So the engine runs as it was compiled, with
 * its fonts, WebAssembly and child processes at their own paths, and Next.js bundles only what draws.
 */
export const PORTAL: unique symbol = Symbol.for("greenbar.portal");

export function portal(): Portal {
  const running = (globalThis as { [PORTAL]?: Portal })[PORTAL];
  if (!running) throw new Error('The portal is started by "greenbar start", not by Next.js.');
  return running;
}

/** The keys of an address that a form and a report's links pass on. */
export const KEPT_KEYS: readonly string[] = ["_locale", "_tz"];

/** Next.js decodes a path segment for some of its callers, and not for others. */
export function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
