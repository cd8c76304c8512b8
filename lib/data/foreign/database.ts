// The interface of a database other than PostgreSQL. `mysql/` and `sqlite/` implement it.
import type { Column, SQL } from "drizzle-orm";
import type { Dialect } from "../../define/query/tokens.ts";
import type { Decoder } from "../../define/selection.ts";
import type { ScalarKind } from "../../value/kind.ts";
import type { InputColumn } from "../staging/input.ts";

export interface ColumnType extends InputColumn {
  /** For an instant that is stored as a count since 1970: the milliseconds in one of its units. */
  readonly epochUnit?: number;
  /** Set if it holds dates and times, and only its values can tell whether they have a zone. */
  readonly isMoment?: boolean;
  /** Set if values are compared with it just as Drizzle binds them. */
  readonly isOpaque?: boolean;
}

export interface ResultColumn {
  readonly name: string;
  /** The schema may say more than the database does: that an integer is a boolean, say. */
  toType(decoder: Decoder): ColumnType;
}

/** A value that is compared with a date or a time, as SQL writes one: `2024-03-31 02:30:00`. */
export interface MomentValue {
  /** As the clocks of the run's zone read. */
  readonly local: string;
  readonly utc: string;
}

export type Operator = "=" | "<>" | "<" | "<=" | ">" | ">=";

/** A related select, printed, and the type of each of its fields. */
export interface RelatedSelect {
  readonly text: string;
  readonly types: readonly ColumnType[];
  readonly many: boolean;
}

/** How one database spells what Greenbar writes for it. */
export interface ForeignDialect {
  readonly name: Dialect;
  quoteName(name: string): string;
  quoteText(text: string): string;
  /** A text that is equal only to the very same text, whatever its collation is. */
  exactText(operand: SQL): SQL;
  /** A number to compare with a column whose kind is numeric, or is not known. */
  numberFor(operand: SQL, type: ColumnType, digits: string): SQL;
  compareMoment(operand: SQL, type: ColumnType, operator: Operator, value: MomentValue): SQL;
  /** The type of a Drizzle column or an `expr`, as far as it is known without asking the database. */
  declaredType(decoder: Decoder | Column): ColumnType | undefined;
  /** A subquery that gives the rows of a related select as one text. */
  packRelated(select: RelatedSelect): string;
  unpackRelated(text: string, types: readonly ColumnType[]): unknown[][];
  /** What keeps the `order by` of a subquery in force. */
  readonly orderKeeper: string;
}

export interface CatalogColumn {
  readonly name: string;
  /** As the database writes it, such as `decimal(10,2)`. */
  readonly type: string;
  readonly kind: ScalarKind | undefined;
  readonly notNull: boolean;
  readonly primaryKey: boolean;
  readonly foreignKey: boolean;
  /** Whether `*` leaves it out. */
  readonly hidden: boolean;
  /** For a generated column: SQL that names every column that it is made of. */
  readonly generatedBy: string | undefined;
}

export interface CatalogRelation {
  readonly name: string;
  readonly columns: readonly CatalogColumn[];
  /** The select of a view. It is empty if the user may not see it. */
  readonly definition: string | undefined;
}

/** What a database says of its own tables, views and functions. */
export interface Catalog {
  /** The tables and views of the database that the URL names. */
  listRelations(): Promise<string[]>;
  /** Undefined if there is none, or if it holds samples of other tables' values. */
  findRelation(name: string, schema?: string): Promise<CatalogRelation | undefined>;
  /** In lower case: the functions that may read tables or files by themselves. */
  listOpaqueFunctions(): Promise<string[]>;
}

export type Row = readonly unknown[];

/** A read-only transaction, on a connection of its own. Its errors are `StatementError`s or GreenbarErrors. */
export interface ForeignConnection {
  /** It reads no rows. */
  describe(text: string): Promise<ResultColumn[]>;
  batches(text: string, size: number): AsyncIterable<Row[]>;
  /** Stops whatever the database is doing for it, which then fails. */
  close(): Promise<void>;
}

export interface ForeignDatabase {
  readonly dialect: ForeignDialect;
  connect(): Promise<ForeignConnection>;
  createCatalog(readRows: (text: string) => Promise<Row[]>): Catalog;
}
