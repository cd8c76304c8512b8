import { randomUUID } from "node:crypto";
import { type Caller, lockedFor, withLocked } from "../access/gate.ts";
import type { Viewer } from "../data/masks.ts";
import { type Parameters, resolveParameters } from "../data/parameters.ts";
import { userOf } from "../define/access.ts";
import type { Report } from "../define/report.ts";
import type { Conventions } from "../format/locale.ts";
import { weakMemo } from "../memo.ts";
import type { Shelf } from "../shelf.ts";
import type { Databases } from "./databases.ts";
import { conventionsFor } from "./options.ts";
import type { RunOptions } from "./request.ts";
import { KEEP_SECONDS } from "./runs.ts";
import { keyFor } from "./secrets.ts";
import type { Setup } from "./setup.ts";

/** A report, and the values that were given for it. They may have problems. */
export interface Asked {
  readonly report: Report;
  /** Starts the keys of all that is cached for the report. It changes with the definition. */
  readonly version: string;
  readonly conventions: Conventions;
  readonly now: Date;
  /** Whether `now` was given. */
  readonly fixedClock: boolean;
  readonly parameters: Parameters;
  readonly viewer: Viewer;
  /** All of the viewer, as a key. */
  readonly identity: string;
  /** The names of the parameters that the caller cannot change. */
  readonly locked: readonly string[];
}

export interface AskOptions extends RunOptions {
  /** Fetches every option list, and not just those that a value must be checked against. */
  readonly form?: boolean;
  /** For a request that goes on from an earlier one: how many seconds old its option lists may be. */
  readonly optionsAge?: number;
}

const versionOf = weakMemo<Report, string>(() => randomUUID());

/** A form takes a list this long from the last minute, rather than read and sort it at each step. */
const LONG_LIST = 1000;
const OPTION_BYTES = 400;

export function viewerFor(setup: Setup, { user: identity }: Caller): Viewer {
  const user = userOf(identity);
  return {
    user,
    maskKey: () => keyFor(setup, "pseudonyms"),
    settings(source) {
      const { role, settings } = setup.transaction?.(user, source) ?? {};
      return { ...settings, ...(role !== undefined && { role }) };
    },
  };
}

export async function ask(
  { setup, databases, shelf }: { setup: Setup; databases: Databases; shelf: Shelf },
  report: Report,
  caller: Caller,
  options: AskOptions,
): Promise<Asked> {
  const conventions = conventionsFor(options, report.conventions);
  const { now = new Date(), params = {}, signal, form = false, optionsAge = 0 } = options;
  const [viewer, locked, version] = [viewerFor(setup, caller), lockedFor(caller, report), versionOf(report)];
  const parameters = await resolveParameters(report, {
    ...conventions,
    now,
    given: withLocked(params, locked),
    viewer,
    source: (name) => databases.source(name),
    allOptions: form,
    signal,
    remember: (key, make) =>
      shelf.value(
        `options ${version} ${key}`,
        {
          make,
          size: ({ length }) => ({ memory: OPTION_BYTES * (length + 1), disk: 0 }),
          seconds: form || optionsAge > 0 ? KEEP_SECONDS : 0,
          accepts: (age, list) => age < optionsAge || (list ? form && list.length > LONG_LIST && age < 60 : age < 1),
        },
        { signal },
      ),
  });
  return {
    report,
    version,
    conventions,
    now,
    fixedClock: options.now !== undefined,
    viewer,
    identity: JSON.stringify(caller.user),
    parameters,
    locked: Object.keys(locked),
  };
}
