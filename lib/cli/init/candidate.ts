// Chooses the table for a new project's first report, and the columns to show, total and group by.
// It goes by names and types, and then by a sample of the rows. What looks secret is never chosen.
import { isDateKind } from "../../value/kind.ts";
import { AMOUNT_RANK, BUSINESS, rankAmount } from "./amounts.ts";
import type { InspectedDatabase } from "./database.ts";
import { toPhrase } from "./identifiers.ts";
import { readLatestDay, readSample, SAMPLE_ROWS } from "./sample.ts";
import type { NamedColumn, NamedRelation } from "./schema-file.ts";

/** A table or view that the first report could be about, with the part that each of its columns would play. */
export interface Candidate {
  readonly relation: NamedRelation;
  /** The row's number, or the parts of its key. */
  readonly ids: readonly NamedColumn[];
  readonly date: NamedColumn | undefined;
  /** The best first. */
  readonly texts: readonly NamedColumn[];
  /** The best first. */
  readonly amounts: readonly NamedColumn[];
  /** Says which currency a row's amounts are in. */
  readonly currency: NamedColumn | undefined;
  readonly group: NamedColumn | undefined;
  /** Counted up to one more than `SAMPLE_ROWS`. */
  readonly rows: number;
  /** The latest value of `date`. It is read only for a large table, once that is chosen. */
  readonly latestDay?: string;
}

const MAX_CANDIDATES = 25;
const MAX_SAMPLED_TEXTS = 50;
const MAX_SAMPLED_AMOUNTS = 10;

const SECRET =
  /passw|passphrase|passcode|secret|token|credential|apikey|\b(pass|pwd?|pin|otp|totp|mfa|salt|hash|hashed|digest|keys?|private|encrypted|cipher\w*|nonce|signature|sessions?|cookie|auth|jwt|ssn|social security|iban|cards?|cc|cvv|cvc|recovery|reset|verification|salary|salaries|payrolls?|payslips?|wages?|birth\w*|dob)\b/;
const BOOKKEEPING = /\b(migrations?|schema|changelog|audit|logs?|jobs?|queue|cache|tmp|temp|backup)\b/;
const CURRENCY = /\b(currency|ccy)( (code|id|iso))?$/;
/** From the best name down. */
const GROUPS = [/\b(country|category|department|region)\b/, /\b(status|type|kind|method|segment|channel|state|city)\b/];
const NAMES = [/\b(name|title|number|customer|product|description)\b/, /\b(city|country|status|type|code)\b/];

const phrase = ({ name }: { name: string }) => toPhrase(name);
const isDate = ({ kind }: NamedColumn) => isDateKind(kind);

/** Those whose names match an earlier pattern come first, and those that match none last. */
function sortByName(columns: readonly NamedColumn[], patterns: readonly RegExp[]): NamedColumn[] {
  const place = (column: NamedColumn) => [...patterns, /^/].findIndex((pattern) => pattern.test(phrase(column)));
  return columns.toSorted((a, b) => place(a) - place(b));
}

/** What the names and types alone suggest. */
function guessFromNames(relation: NamedRelation): Candidate {
  const notSecret = relation.columns.filter((column) => !SECRET.test(phrase(column)));
  const key = notSecret.filter(({ primaryKey }) => primaryKey);
  const ids = key.length > 0 ? key : notSecret.filter((column) => phrase(column) === "id");
  const plain = notSecret.filter((column) => !ids.includes(column) && !column.foreignKey);
  const rank = (column: NamedColumn) => rankAmount(column, relation);
  const amounts = plain.filter((column) => rank(column) > AMOUNT_RANK.none).sort((a, b) => rank(b) - rank(a));
  const hasMoney = amounts.some((column) => rank(column) >= AMOUNT_RANK.money);
  const currency = hasMoney ? notSecret.find((column) => CURRENCY.test(phrase(column))) : undefined;
  const texts = plain.filter((column) => column.kind === "text" && column !== currency);
  const dates = notSecret.filter(isDate);
  return {
    relation,
    ids: ids.filter(({ type }) => type !== "uuid"),
    date: dates.find((column) => !/update|modified|deleted/.test(phrase(column))) ?? dates[0],
    texts: sortByName(texts, NAMES).slice(0, MAX_SAMPLED_TEXTS),
    amounts: amounts.slice(0, MAX_SAMPLED_AMOUNTS),
    currency,
    group: undefined,
    rows: 0,
  };
}

function score({ relation, amounts: [amount], date, group, texts, rows }: Candidate): number {
  const name = phrase(relation);
  let points = 0;
  if (amount) points += 2 * rankAmount(amount, relation);
  if (group) points += 3;
  if (date) points += 2;
  if (BUSINESS.test(name)) points += 2;
  if (texts.length > 0) points += 1;
  if (rows > 0) points += 100 + Math.min(Math.log10(rows), 2);
  if (relation.view) points -= 2;
  if (BOOKKEEPING.test(name)) points -= 200;
  return points;
}

/** Keeps the texts that are short and mostly filled in, and groups by one that has few values. */
async function refineBySample(candidate: Candidate, database: InspectedDatabase): Promise<Candidate | undefined> {
  const sample = await readSample(candidate.relation, [...candidate.texts, ...candidate.amounts], database);
  if (!sample) return undefined;
  const { rows, statsOf } = sample;
  if (rows === 0) return candidate;
  const isWorthShowing = (column: NamedColumn) => {
    const { filled, longest } = statsOf(column);
    return filled >= rows * 0.7 && longest <= 120;
  };
  const hasFewValues = (column: NamedColumn) => {
    const { distinct } = statsOf(column);
    return distinct > 1 && distinct <= Math.min(30, rows / 2);
  };
  const usable = candidate.texts.filter(isWorthShowing);
  const [group] = sortByName(usable.filter(hasFewValues), GROUPS);
  const texts = usable.filter((column) => column !== group);
  const amounts = candidate.amounts.filter((column) => statsOf(column).filled > 0);
  return { ...candidate, rows, group, amounts, texts };
}

/** Best first, and without those that have no column to show. */
function sortByScore(candidates: readonly Candidate[]): Candidate[] {
  return candidates
    .filter(({ ids, date, texts, amounts, group }) => ids[0] ?? date ?? amounts[0] ?? group ?? texts[0])
    .sort((a, b) => score(b) - score(a));
}

/** The relation that makes the best report: one with rows, an amount to total, and something to group by. */
export async function chooseCandidate(
  relations: readonly NamedRelation[],
  database: InspectedDatabase,
): Promise<Candidate | undefined> {
  const notSecret = relations.filter(({ schema = "", name }) => !SECRET.test(toPhrase(`${schema} ${name}`)));
  const sampled: Candidate[] = [];
  for (const candidate of sortByScore(notSecret.map(guessFromNames))) {
    if (sampled.filter(({ rows }) => rows > 0).length === MAX_CANDIDATES) break;
    const refined = await refineBySample(candidate, database);
    if (refined) sampled.push(refined);
  }
  const [best] = sortByScore(sampled);
  if (!best?.date || best.rows <= SAMPLE_ROWS) return best;
  return { ...best, latestDay: await readLatestDay(best.relation, best.date, database) };
}
