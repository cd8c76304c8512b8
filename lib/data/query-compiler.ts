// The part of a source that writes SQL. `statement.ts` decides what a run reads, and this spells it for one database.
import type { SQL, SQLWrapper } from "drizzle-orm";
import type { Group } from "../define/group.ts";
import type { Mask } from "../define/mask.ts";
import type { Calendar } from "../value/period.ts";
import type { TypeId } from "./fields.ts";
import type { Ordering, OrderingProbe, Orderings } from "./ordering.ts";

/** An author's select, and all that Greenbar wraps around it, in the order in which it applies. */
export interface QueryPlan {
  readonly select: SQL;
  readonly fieldCount: number;
  /** Undefined if the report has no scopes, and no masks for this user. */
  readonly access: AccessPlan | undefined;
  /** Conditions on the masked values. */
  readonly filters: readonly SQL[];
  /** Takes the first rows in the select's own order, before they are grouped. */
  readonly limit: number | undefined;
  /** The group keys that are not fields. With a period, the key is the first day of the one that the value lies in. */
  readonly computedKeys: readonly {
    readonly value: SQLWrapper;
    readonly period: Group["period"];
    readonly calendar: Calendar;
  }[];
  /** From the outermost in. `column` counts the fields, and then the computed keys. */
  readonly groups: readonly { readonly column: number; readonly descending: boolean }[];
}

/** How a statement compares values, once the source has described its columns. It is stored with recorded rows. */
export interface ComparisonPlan {
  readonly orderings: Orderings;
  /** The columns whose values get a rank, among the rows and values that the user may see. */
  readonly rankedColumns: readonly number[];
  /** Whether each row comes with its place in the select's own order. */
  readonly withPosition?: true;
}

export interface AccessPlan {
  /** Conditions on the real values. */
  readonly scopes: readonly SQL[];
  /** For each field, what replaces it, if it is masked. */
  readonly masks: readonly (SQL | undefined)[];
}

export interface QueryCompiler {
  /** How conditions, masks and keys refer to a field of the author's select. */
  column(index: number): SQL;
  /** A column as a masked user gets it. `key` gives the hexadecimal key behind pseudonyms. */
  mask(column: SQL, mask: Mask, key: () => string): SQL;
  /** A null of the masked column's type, whose lineage is empty. */
  maskPlaceholder(column: SQL, mask: Mask): SQL;
  /**
   * The rows, sorted by the groups' keys with nulls last, and otherwise in the select's own order. Their columns are:
   * the fields; the computed keys; with groups, a limit or ranks, the level of the outermost group whose key differs from
   * the previous row's, or null; with a limit, whether it left rows out; the ranks; and the position.
   */
  compile(plan: QueryPlan, comparison?: ComparisonPlan): SQL;
  /** A recorded run is replayed only if this has the same text as it had then, so any change to this SQL fails those. */
  identify(plan: QueryPlan): SQL;
  /** Only the fields and the computed keys. It sorts nothing, so it can be described whatever their types are. */
  compileColumns(plan: QueryPlan): SQL;
  /**
   * For a statement of `compileColumns`. Without one, the types have the database's own collation. Undefined if no column
   * needs an ordering.
   */
  probeOrderings(statement: SQL | undefined, typeIds: readonly TypeId[], locale: string): OrderingProbe | undefined;
  /** A row for each text of a column's values: its index in `texts`, and its rank. */
  compileRanking(texts: readonly string[], ordering: Ordering): SQL;
  /** A statement that selects the fields and then the expressions. It is analysed, and never run. */
  compileProbe(select: SQL, fieldCount: number, expressions: readonly SQLWrapper[]): SQL;
}
