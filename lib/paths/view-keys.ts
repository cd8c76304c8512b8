// A reader's view of a run, and the keys of an address that hold it. The browser uses this too.
import { withChanges } from "./report-path.ts";

export const CHART_KINDS = ["bar", "line", "pie"] as const;

/** Some of a run's records, or with `rows` a summary of them, in place of the report's own layout. */
export interface ViewOptions {
  /** What a summary groups by, outermost first: a field, or a date with its period, as in `placed:month`. */
  rows?: readonly string[];
  /** As `rows`, but across. */
  columns?: readonly string[];
  /** `count`, or a total of a field, as in `sum:amount`. Default: `count`. */
  figures?: readonly string[];
  /** Draws a chart above a summary's table. */
  chart?: (typeof CHART_KINDS)[number];
  /** By field, as typed in the data view: `tea`, `>100`, `10..20`, `last-month`. */
  filters?: Readonly<Record<string, string>>;
  /** Exact values: `category=Tea`, `placed:month=2025-01-01`, or `category` for null. A record needs one for each field named. */
  only?: readonly string[];
  /** Fields to sort records by, with a leading `-` to descend. */
  sort?: readonly string[];
  /** Fields to leave out of records. */
  hidden?: readonly string[];
}

/** The options that are lists, each with the key that is repeated for it. */
const LIST_KEYS = {
  rows: "_rows",
  columns: "_columns",
  figures: "_figures",
  only: "_only",
  sort: "_sort",
  hidden: "_hide",
} as const;
const LISTS = Object.keys(LIST_KEYS) as (keyof typeof LIST_KEYS)[];
const CHART_KEY = "_chart";
const FILTER_PREFIX = "_filter.";

export function isViewKey(key: string): boolean {
  return key === CHART_KEY || key.startsWith(FILTER_PREFIX) || LISTS.some((name) => LIST_KEYS[name] === key);
}

/** Undefined if the query holds no view. Blank values, as a form sends them, are passed over. Nothing is checked. */
export function readView(query: URLSearchParams): ViewOptions | undefined {
  const view: ViewOptions = {};
  for (const name of LISTS) {
    const values = query.getAll(LIST_KEYS[name]).filter(Boolean);
    if (values.length > 0) view[name] = values;
  }
  const chart = query.get(CHART_KEY);
  if (chart) view.chart = chart as ViewOptions["chart"];
  const filters = [...query].filter(([key, text]) => key.startsWith(FILTER_PREFIX) && text.trim() !== "");
  if (filters.length > 0)
    view.filters = Object.fromEntries(filters.map(([key, text]) => [key.slice(FILTER_PREFIX.length), text]));
  return Object.keys(view).length > 0 ? view : undefined;
}

/** A copy of a query with this view in place of any that it had. */
export function withView(query: URLSearchParams | string, view: ViewOptions = {}): URLSearchParams {
  const others = new URLSearchParams([...new URLSearchParams(query)].filter(([key]) => !isViewKey(key)));
  const lists = LISTS.map((name) => [LIST_KEYS[name], view[name]]);
  const filters = Object.entries(view.filters ?? {}).map(([name, text]) => [FILTER_PREFIX + name, text]);
  return withChanges(others, Object.fromEntries([...lists, [CHART_KEY, view.chart], ...filters]));
}

export function isSummary({ rows = [], columns = [], figures = [], chart }: ViewOptions = {}): boolean {
  return rows.length + columns.length + figures.length > 0 || chart !== undefined;
}

/** An entry of `only`, as what it is about and its value. */
export function splitOnly(entry: string): { dimension: string; value: string | null } {
  const at = entry.indexOf("=");
  return at < 0 ? { dimension: entry, value: null } : { dimension: entry.slice(0, at), value: entry.slice(at + 1) };
}

export function joinOnly(dimension: string, value: string | null): string {
  return value === null ? dimension : `${dimension}=${value}`;
}
