// The first step of running a report: works out the locale, the viewer and the parameters' values for one caller.
// The option lists of choice parameters are read here, through the cache.
import { randomUUID } from "node:crypto";
import { applyLockedParams, type Caller, getLockedParams } from "../access/caller.ts";
import type { Cache, CacheLoader } from "../cache/cache.ts";
import { weakMemo } from "../cache/memo.ts";
import type { TagVersions } from "../cache/tags.ts";
import type { ConnectionUser } from "../data/connection-queue.ts";
import type { Viewer } from "../data/masks.ts";
import { type ResolvedParameters, resolveParameters } from "../data/parameters.ts";
import { toUser } from "../define/access.ts";
import type { ParameterValue } from "../define/params/parse-value.ts";
import type { Report } from "../define/report.ts";
import type { Conventions } from "../format/locale.ts";
import type { ViewOptions } from "../paths/view-keys.ts";
import type { LoadedProject } from "../project/load-project.ts";
import { deriveProjectKey } from "../project/secrets.ts";
import { countCache } from "../telemetry/trace.ts";
import { parseRunConventions } from "./check-render-options.ts";
import type { Databases } from "./databases.ts";
import type { RunOptions } from "./render-options.ts";

/** A report, and the values that were given for it. They may have problems. */
export interface PreparedRequest {
  readonly report: Report;
  /** Part of every cache key of the report. It changes when the definition is loaded again. */
  readonly version: string;
  /** A counter that goes up when one of the report's cache tags is invalidated. */
  readonly tagStamp: number;
  readonly conventions: Conventions;
  readonly now: Date;
  /** Whether the caller set `now`. Such a run is not shared with other requests. */
  readonly fixedClock: boolean;
  readonly parameters: ResolvedParameters;
  readonly viewer: Viewer;
  /** The user's id, roles and attributes as one text, for cache keys. */
  readonly userKey: string;
  /** The names of the parameters that the caller cannot change. */
  readonly locked: readonly string[];
  /** What is shown in place of the report's own layout. It does not change which rows are read. */
  readonly view?: ViewOptions;
  /** For a pack whose own parameters are valid: the parts that the caller may open. */
  readonly packParts?: readonly PreparedRequest[];
}

export interface PrepareOptions extends RunOptions {
  /** Fetches every option list, and not just those that a value must be checked against. */
  readonly form?: boolean;
  /** What this request continues: a form that is being filled in, or a run on screen. Their option lists are reused. */
  readonly continues?: "form" | "run";
}

/** A request joins an identical one that is still reading, if that began less than this many seconds ago. */
export const JOIN_SECONDS = 1;

/** For how long a form that is being filled in reuses its option lists. */
const FORM_SECONDS = 60;
/** With more options than this, a list is too slow to read and sort each time that a form is shown. */
const LONG_LIST = 1000;
/** An estimate of the memory that one option takes. */
const OPTION_BYTES = 400;

const versionOf = weakMemo<Report, string>(() => randomUUID());

type OptionList = readonly ParameterValue[];

/** A caller's user, with the mask key and the transaction settings that queries for that user need. */
export function createViewer(project: LoadedProject, { user: identity }: Caller): Viewer {
  const user = toUser(identity);
  return {
    user,
    maskKey: () => deriveProjectKey(project, "pseudonyms"),
    settings(source) {
      const { role, settings } = project.transaction?.(user, source) ?? {};
      return role === undefined ? { ...settings } : { ...settings, role };
    },
  };
}

/** A source's connections are divided fairly among clients. `clientKey` tells apart those who have no user id. */
export type KeyedCaller = Caller & { readonly clientKey?: string };

function connectionUserOf({ kind, user, clientKey }: KeyedCaller): ConnectionUser {
  const name = kind === "operator" ? undefined : (clientKey ?? `${kind} ${user.id}`);
  return { name, waiting: false };
}

/** The age in seconds up to which any cached option list will do for this request. */
function maxOptionAge({ cache, limits }: Report, continues: PrepareOptions["continues"]): number {
  const cacheSeconds = cache?.seconds ?? 0;
  if (continues === "form") return Math.max(cacheSeconds, FORM_SECONDS);
  if (continues === "run") return Math.max(cacheSeconds, limits.keepSeconds);
  return cacheSeconds;
}

/** How long this request's option lists are cached, and which cached ones it takes. */
function optionCachePolicy(
  report: Report,
  { form = false, continues }: PrepareOptions,
): Pick<CacheLoader<OptionList>, "size" | "seconds" | "accepts"> {
  const maxAge = maxOptionAge(report, continues);
  return {
    size: ({ length }) => ({ memory: OPTION_BYTES * (length + 1), disk: 0 }),
    // A form's lists are kept for the run that follows it.
    seconds: form ? Math.max(maxAge, report.limits.keepSeconds) : maxAge,
    accepts(age, list) {
      const isFresh = age < maxAge;
      const hasJustStarted = !list && age < JOIN_SECONDS;
      const isLong = list !== undefined && list.length > LONG_LIST;
      const isRecentEnoughForForm = form && isLong && age < FORM_SECONDS;
      return isFresh || hasJustStarted || isRecentEnoughForForm;
    },
  };
}

/** `locked` has the values that the caller cannot change: those of an embed token, or those that a pack gives its part. */
export async function prepareRequest(
  {
    project,
    databases,
    cache,
    tags,
  }: { project: LoadedProject; databases: Databases; cache: Cache; tags: TagVersions },
  report: Report,
  caller: KeyedCaller,
  options: PrepareOptions,
  locked: Readonly<Record<string, unknown>> = getLockedParams(caller, report),
): Promise<PreparedRequest> {
  const conventions = parseRunConventions(options, report.conventions);
  const { now = new Date(), params = {}, signal, form = false } = options;
  const connectionUser = connectionUserOf(caller);
  const viewer = { ...createViewer(project, caller), connectionUser };
  const version = versionOf(report);
  const tagStamp = report.cache ? await tags.version([`report:${report.id}`, ...report.cache.tags]) : 0;
  const policy = optionCachePolicy(report, options);
  const parameters = await resolveParameters(report, {
    ...conventions,
    now,
    given: applyLockedParams(params, locked),
    locked: Object.keys(locked),
    viewer,
    source: databases.source,
    allOptions: form,
    signal,
    async cached(key, load) {
      const loader = { ...policy, load, owner: connectionUser };
      const lease = await cache.acquire<OptionList>(`options ${version} ${tagStamp} ${key}`, loader, { signal });
      lease.release();
      countCache(report.id, "options", lease.shared);
      return lease.value;
    },
  });
  return {
    report,
    version,
    tagStamp,
    conventions,
    now,
    fixedClock: options.now !== undefined,
    viewer,
    userKey: JSON.stringify(caller.user),
    parameters,
    locked: Object.keys(locked),
  };
}
