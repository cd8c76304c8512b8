import { SAMPLE_USER } from "../define/check.ts";
import { type Query, readQuery } from "../define/query/query.ts";
import type { Report } from "../define/report.ts";
import { printSql } from "../define/selection.ts";
import { isGreenbarError } from "../errors/greenbar-error.ts";
import { type Message, msg } from "../errors/message.ts";
import type { Origin } from "./lineage.ts";
import { findLeak, findSecrets, maskedReports, type TracedQuery, traceQuery } from "./mask-guard.ts";
import { applicableMasks } from "./masks.ts";
import { lookUp, type ReadRequest } from "./source.ts";
import type { Params } from "./statement.ts";
import type { SourceFinder } from "./transactions.ts";

export interface OptionGuardRequest extends Pick<ReadRequest, "viewer" | "timeZone"> {
  readonly report: Report;
  readonly source: SourceFinder;
  /** Values to build the report's queries from. */
  readonly trials: readonly Params[];
  /** Real values, for a query that throws on all the others. */
  realValues(): Promise<Params>;
}

/** The different forms of a masked query, by their texts. */
type Variants = Map<string, Query>;

/** The fields of an option list that the user is shown. Any others are there for its scope. */
const SHOWN_FIELDS = ["value", "label"];

export class OptionGuard {
  /** Differs between two guards that may withhold different lists. */
  readonly key: string;
  readonly #request: OptionGuardRequest;
  readonly #masked: readonly { report: Report; variants: Variants }[];

  constructor(request: OptionGuardRequest) {
    const { user } = request.viewer;
    this.#request = request;
    this.#masked = maskedReports(request.report, user).map((report) => ({
      report,
      variants: this.#buildVariants(report, request.trials),
    }));
    this.key = JSON.stringify(
      this.#masked.map(({ report, variants }) => [[...variants.keys()], applicableMasks(report.masks, user)]),
    );
  }

  #buildVariants(report: Report, trials: readonly Params[]): Variants {
    const { user } = this.#request.viewer;
    const variants: Variants = new Map();
    // A query that needs an attribute which the user lacks is refused when it is run, with that reason.
    for (const someone of [user, { ...SAMPLE_USER, roles: user.roles }]) {
      for (const params of trials) {
        try {
          const query = readQuery(report.query?.({ params, user: someone }));
          variants.set(printSql(query.getSQL()).sql, query);
        } catch {
          // The values are made up, and the query need not accept them.
        }
      }
    }
    return variants;
  }

  async #trace(report: Report, query: Query, signal: AbortSignal | undefined): Promise<TracedQuery> {
    const { viewer, timeZone } = this.#request;
    const source = await this.#request.source(report.source);
    const selectAlone = { ...report, filters: [], groups: [] };
    return lookUp(source, { viewer, timeZone, limits: report.limits, signal }, (transaction) =>
      traceQuery(selectAlone, query, { params: {}, user: viewer.user }, source, transaction),
    );
  }

  /** Undefined if the server takes none of the statements. */
  async #gatherSecrets(
    report: Report,
    variants: Variants,
    signal: AbortSignal | undefined,
  ): Promise<Origin[] | undefined> {
    const found: Origin[][] = [];
    for (const query of variants.values()) {
      try {
        found.push(findSecrets(await this.#trace(report, query, signal)));
      } catch (error) {
        if (!isGreenbarError(error)) throw error;
        // A run would be refused too, or meet the same fault in a mask, and say why.
        if (error.code === "forbidden" || error.code === "invalid-definition") return undefined;
        if (error.code !== "query-failed") throw error;
      }
    }
    return found.length > 0 ? found.flat() : undefined;
  }

  /** What the report's masks keep from the user; undefined if that cannot be told. */
  async secrets(signal?: AbortSignal): Promise<Origin[] | undefined> {
    const secrets: Origin[] = [];
    for (const { report, variants } of this.#masked) {
      let own = await this.#gatherSecrets(report, variants, signal);
      if (!own) {
        const realVariants = this.#buildVariants(report, [await this.#request.realValues()]);
        own = await this.#gatherSecrets(report, realVariants, signal);
      }
      if (!own) return undefined;
      secrets.push(...own);
    }
    return secrets;
  }
}

/** Why a list cannot be offered; undefined if it can. */
export function findLeakInOptions(
  { fields, lineage }: TracedQuery,
  secrets: readonly Origin[] | undefined,
): Message | undefined {
  if (!secrets) return msg("mask.columns-unknown", "The report's masked columns are not known.");
  const shown = lineage.columns.filter((_, index) => SHOWN_FIELDS.includes(fields[index] ?? ""));
  return findLeak([...shown.flat(), ...lineage.rows], secrets);
}
