// Chooses the table for a new project's first report, and the columns to show, total and group by.
// It goes by names and types, and then by a sample of the rows. What looks secret is never chosen.
import { sql } from "drizzle-orm";
import { isGreenbarError } from "../../errors/greenbar-error.ts";
import type { InspectedDatabase } from "./database.ts";
import { splitWords } from "./identifiers.ts";
import type { NamedRelation } from "./schema-file.ts";

export type NamedColumn = NamedRelation["columns"][number];

/** A table or view that the first report could be about, with the part that each of its columns would play. */
export interface Candidate {
  readonly relation: NamedRelation;
  /** The row's number or key. */
  readonly id: NamedColumn | undefined;
  readonly date: NamedColumn | undefined;
  readonly texts: readonly NamedColumn[];
  readonly amount: NamedColumn | undefined;
  readonly group: NamedColumn | undefined;
  /** Counted up to one more than `MAX_ROWS`. */
  readonly rows: number;
}

export const MAX_ROWS = 5000;
const MAX_CANDIDATES = 25;

const SECRET =
  /passw|passphrase|passcode|secret|token|credential|apikey|\b(pass|pwd?|pin|otp|totp|mfa|salt|hash|hashed|digest|keys?|private|encrypted|cipher\w*|nonce|signature|sessions?|cookie|auth|jwt|ssn|social security|iban|card|cc|cvv|cvc|recovery|reset|verification|salary|birth\w*|dob)\b/;
const BOOKKEEPING = /\b(migrations?|schema|changelog|audit|logs?|jobs?|queue|cache|tmp|temp|backup)\b/;
const BUSINESS = /\b(invoice|order|sale|payment|transaction|purchase|booking|expense)s?$/;
const NO_AMOUNT =
  /\b(id|no|nr|number|code|year|month|day|lat|latitude|lng|lon|longitude|rate|ratio|percent\w*|pct|discount|version|position|rank|zip|age)\b/;
/** From the best name down. */
const AMOUNTS = [
  /\b(total|amount|revenue|sales)$/,
  /\b(total|amount|revenue|sales|net|balance|value|fee)\b/,
  /\b(quantity|qty|units|stock|hours|price|cost)\b/,
];
const GROUPS = [/\b(country|category|department|region)\b/, /\b(status|type|kind|method|segment|channel|state|city)\b/];
const NAMES = [/\b(name|title|number|customer|product|description)\b/, /\b(city|country|status|type|code)\b/];

const phrase = ({ name }: { name: string }) => splitWords(name).join(" ");
const isText = ({ kind }: NamedColumn) => kind === "text";
const isDate = ({ kind }: NamedColumn) => kind === "date" || kind === "timestamp" || kind === "instant";

export function isWholeNumber({ kind }: NamedColumn): boolean {
  return kind === "integer" || kind === "bigint";
}

/** Higher for a name that matches an earlier pattern, and 0 for one that matches none. */
function rank(field: NamedColumn | undefined, patterns: readonly RegExp[]): number {
  const index = field ? patterns.findIndex((pattern) => pattern.test(phrase(field))) : -1;
  return index < 0 ? 0 : patterns.length - index;
}

const sortByRank = (fields: readonly NamedColumn[], patterns: readonly RegExp[]) =>
  fields.toSorted((a, b) => rank(b, patterns) - rank(a, patterns));

/** A fractional number counts unless its name says otherwise. A whole number counts only if its name says so. */
function isAmount(field: NamedColumn): boolean {
  if (NO_AMOUNT.test(phrase(field))) return false;
  if (field.kind === "decimal" || field.kind === "float") return true;
  return isWholeNumber(field) && rank(field, AMOUNTS) > 0;
}

/** What the names and types alone suggest. */
function guessFromNames(relation: NamedRelation): Candidate {
  const notSecret = relation.columns.filter((column) => !SECRET.test(phrase(column)));
  const plain = notSecret.filter(({ primaryKey, foreignKey }) => !primaryKey && !foreignKey);
  const amounts = plain.filter(isAmount);
  const dates = notSecret.filter(isDate);
  return {
    relation,
    id: notSecret.find((column) => (column.primaryKey || phrase(column) === "id") && column.type !== "uuid"),
    date: dates.find((column) => !/updated|modified|deleted/.test(phrase(column))) ?? dates[0],
    texts: plain.filter((column) => isText(column) && phrase(column) !== "id"),
    amount: sortByRank(amounts, AMOUNTS)[0],
    group: undefined,
    rows: 0,
  };
}

function score({ relation, amount, date, group, texts, rows }: Candidate): number {
  const name = phrase(relation);
  let points = 0;
  if (amount) points += 4 + rank(amount, AMOUNTS);
  if (group) points += 3;
  if (date) points += 2;
  if (BUSINESS.test(name)) points += 2;
  if (texts.length > 0) points += 1;
  if (rows > 0) points += 100 + Math.min(Math.log10(rows), 2);
  if (relation.view) points -= 2;
  if (BOOKKEEPING.test(name)) points -= 200;
  return points;
}

interface ColumnStats {
  /** How many values are not null. */
  readonly filled: number;
  readonly distinct: number;
  readonly longest: number;
}

/** Counts a relation's first rows, and the values that some of its columns have in them. */
async function readStats(
  { schema, name }: NamedRelation,
  fields: readonly NamedColumn[],
  database: InspectedDatabase,
): Promise<{ rows: number; statsOf(field: NamedColumn): ColumnStats }> {
  const named = sql.identifier;
  const textType = sql.raw(database.dialect === "mysql" ? "char" : "text");
  const texts = fields.map((field, index) => sql`, cast(${named(field.name)} as ${textType}) as ${named(`c${index}`)}`);
  const stats = fields.map((_, i) => `, count(c${i}), count(distinct c${i}), max(length(c${i}))`);
  const table = schema === undefined ? named(name) : sql`${named(schema)}.${named(name)}`;
  const first = sql`select 1 as one${sql.join(texts)} from ${table} limit ${MAX_ROWS + 1}`;
  const [row = []] = await database.readRows(
    sql`select count(*)${sql.raw(stats.join(""))} from (${first}) as first_rows`,
  );
  const [rows = 0, ...found] = row.map(Number);
  return {
    rows,
    statsOf(field) {
      const index = fields.indexOf(field);
      const [filled = 0, distinct = 0, longest = 0] = index < 0 ? [] : found.slice(3 * index);
      return { filled, distinct, longest };
    },
  };
}

/** Keeps the texts that are short and mostly filled in, and groups by one that has few values. */
async function refineBySample(candidate: Candidate, database: InspectedDatabase): Promise<Candidate> {
  const fields = candidate.texts.slice(0, 50);
  if (candidate.amount) fields.push(candidate.amount);
  const { rows, statsOf } = await readStats(candidate.relation, fields, database);
  if (rows === 0) return { ...candidate, texts: sortByRank(candidate.texts, NAMES) };
  const isWorthShowing = (field: NamedColumn) => {
    const { filled, longest } = statsOf(field);
    return filled >= rows * 0.7 && longest <= 120;
  };
  const hasFewValues = (field: NamedColumn) => {
    const { distinct } = statsOf(field);
    return distinct > 1 && distinct <= Math.min(30, rows / 2);
  };
  const usable = candidate.texts.filter(isWorthShowing);
  const [group] = sortByRank(usable.filter(hasFewValues), GROUPS);
  const others = usable.filter((field) => field !== group);
  const amount = candidate.amount && statsOf(candidate.amount).filled > 0 ? candidate.amount : undefined;
  return { ...candidate, rows, group, amount, texts: sortByRank(others, NAMES) };
}

/** Best first, and without those that have no column to show. */
function sortByScore(candidates: readonly Candidate[]): Candidate[] {
  return candidates
    .filter(({ id, date, texts, amount, group }) => id ?? date ?? amount ?? group ?? texts[0])
    .sort((a, b) => score(b) - score(a));
}

/** The relation that makes the best report: one with rows, an amount to total, and something to group by. */
export async function chooseCandidate(
  relations: readonly NamedRelation[],
  database: InspectedDatabase,
): Promise<Candidate | undefined> {
  const notSecret = relations.filter(({ schema = "", name }) => !SECRET.test(phrase({ name: `${schema} ${name}` })));
  const sampled: Candidate[] = [];
  for (const candidate of sortByScore(notSecret.map(guessFromNames))) {
    if (sampled.filter(({ rows }) => rows > 0).length === MAX_CANDIDATES) break;
    try {
      sampled.push(await refineBySample(candidate, database));
    } catch (error) {
      // A view that fails or is slow would make no good report either.
      if (!isGreenbarError(error) || error.code !== "query-failed") throw error;
    }
  }
  return sortByScore(sampled)[0];
}
