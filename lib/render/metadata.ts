// The facts that come with every output: counts, warnings and timings.
import type { RenderContext } from "./renderer.ts";

/** What there is to know about how an output was made. */
export interface Metadata {
  /** When the run began, in ISO 8601. */
  readonly generatedAt: string;
  /** The run's language tag. */
  readonly locale: string;
  /** The IANA name of the run's time zone. */
  readonly timeZone: string;
  /** How many rows the run has, after scopes, filters and the limit. */
  readonly rows: number;
  /** How many groups there are of each name. */
  readonly groups: Readonly<Record<string, number>>;
  /** How many pages there are, in a format that has pages. */
  readonly pages?: number;
  /** Whether the report's `.limit` left rows out. */
  readonly limited: boolean;
  /** What a reader should know although the output was made, such as a cell that failed. */
  readonly warnings: readonly string[];
  /** Where the time went, in milliseconds. */
  readonly timings: {
    /** Reading and totalling the rows. */
    readonly query: number;
    /** Making the output. */
    readonly render: number;
  };
}

export function buildMetadata({
  run,
  problems,
  pages,
  started,
}: Pick<RenderContext, "run" | "pages" | "started"> & { problems: { warnings: string[] } }): Metadata {
  const { conventions, report } = run.design;
  const limitWarnings = run.limited ? [`The report is limited to ${report.limit} rows, and there were more.`] : [];
  return {
    generatedAt: run.now.toISOString(),
    locale: conventions.locale,
    timeZone: conventions.timeZone,
    rows: run.rows.length,
    groups: Object.fromEntries(report.groups.map(({ name }, level) => [name, run.groups[level]?.length ?? 0])),
    ...(pages !== undefined && { pages }),
    limited: run.limited,
    warnings: [...new Set([...limitWarnings, ...problems.warnings])],
    timings: { query: Math.round(run.milliseconds), render: Math.round(performance.now() - started) },
  };
}
