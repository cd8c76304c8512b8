// The `limits` option: how much time, memory and room a run may take, and how many runs a portal takes on.
import { getHeapStatistics } from "node:v8";
import * as v from "valibot";
import { optionsOf, positiveAmount } from "../../schema/options.ts";

const DEFAULT_MEMORY_MEGABYTES = Math.round((0.8 * getHeapStatistics().heap_size_limit) / 2 ** 20);

export const limitsSchema = optionsOf(
  {
    /**
     * The longest wait for one statement, over all of its rows. A stricter `statement_timeout` holds too. Default: 600.
     */
    querySeconds: v.optional(positiveAmount("querySeconds"), 600),
    /** The longest that Typst may take over one piece of a PDF, which is at most 100 pages. Default: 120. */
    compileSeconds: v.optional(positiveAmount("compileSeconds"), 120),
    /** The longest that one chart in a file may take to draw. Default: 30. */
    chartSeconds: v.optional(positiveAmount("chartSeconds"), 30),
    /** The most rows that one query, or one list of options, may give. Default: 20,000,000. */
    rows: v.optional(positiveAmount("rows"), 20_000_000),
    /** The most pages that a report may have. Default: 500,000. */
    pages: v.optional(positiveAmount("pages"), 500_000),
    /** The longest value from the database. A byte of a `bytea` counts as two characters. Default: 50,000,000. */
    cellCharacters: v.optional(positiveAmount("cellCharacters"), 50_000_000),
    /** The longest value of a parameter. Default: 10,000. */
    parameterCharacters: v.optional(positiveAmount("parameterCharacters"), 10_000),
    /** The most values that a list parameter may have. Default: 10,000. */
    listLength: v.optional(positiveAmount("listLength"), 10_000),
    /** How deep groups, and containers or subreports, may stand within each other. Default: 20. */
    nesting: v.optional(positiveAmount("nesting"), 20),
    /** A run of many rows stops when the process's heap is this large. Default: 80% of what Node allows it. */
    memoryMegabytes: v.optional(positiveAmount("memoryMegabytes"), DEFAULT_MEMORY_MEGABYTES),
    /** The most room that a query's rows may take in the temporary folder. Default: 20,000. */
    spoolMegabytes: v.optional(positiveAmount("spoolMegabytes"), 20_000),
    /** Pages and downloads that one portal process works on at once. Others wait. Default: 12. */
    runsAtOnce: v.optional(positiveAmount("runsAtOnce"), 12),
    /** How many of the `runsAtOnce` may be one user's. Default: 3. */
    runsPerUser: v.optional(positiveAmount("runsPerUser"), 3),
    /** How many pages and downloads may wait for their turn. A quarter of them may be one user's. Default: 200. */
    queueLength: v.optional(positiveAmount("queueLength"), 200),
    /** How long a page or a download may wait for its turn. Default: 60. */
    queueSeconds: v.optional(positiveAmount("queueSeconds"), 60),
    /** The most pages, downloads and searches in a form that one user may ask for in a minute. Default: 1,200. */
    requestsPerMinute: v.optional(positiveAmount("requestsPerMinute"), 1200),
    /** How long a run on screen is kept after its last use, for its pages and downloads. Default: 1,800. */
    keepSeconds: v.optional(positiveAmount("keepSeconds"), 1800),
  },
  "limit",
);

export interface ReportLimits extends v.InferInput<typeof limitsSchema> {}
