// Tells from a column's name and type whether it is an amount, and how good a total it would make.
import { toPhrase } from "./identifiers.ts";
import { type Column, isWholeNumber, type Relation } from "./relation.ts";

/** How much a sum of the column says, from the least up. */
export const AMOUNT_RANK = { none: 0, unitPrice: 1, measure: 2, quantity: 3, money: 4, total: 5 } as const;

const NO_AMOUNT =
  /\b(id|no|nr|number|code|year|month|day|lat|latitude|lng|lon|longitude|ratio|percent\w*|pct|version|position|rank|zip|age|level|limit|min|max|avg|average)\b|\b(rate|discount)$/;
const UNIT_PRICE = /\b(per|each)\b|\b(unit|list) (price|cost|amount)\b/;
const PRICE = /\b(price|cost)\b/;
const MEASURE =
  /\b(weight|k?g|grams|lbs?|duration|time|(milli)?seconds|ms|minutes|bytes|[kmg]b|size|length|width|height|distance|km|miles|volume)\b/;
const QUANTITY = /\b(quantity|qty|units|count|items|stock|hours|points|views)\b/;
const TOTAL = /\b(total|amount|revenue|sales)$|\b(total|line|extended) (price|cost|value)$/;
/** These make a total a part of another, as in `tax_amount`. */
const PART = /\b(sub|tax|vat|discount|refund\w*|shipping|fees?|tip)\b/;
const MONEY = /\b((sub)?total|amount|revenue|sales|net|gross|paid|balance|value|fees?|freight|charge|tax|vat)\b/;
const CENTS = /\b(in )?(cents|pence|pennies)\b/;
const CURRENCY_SUFFIX = / (usd|eur|gbp|chf|cad|aud|jpy)$/;

/** Tables in which each row is a deal. */
export const BUSINESS: RegExp = /\b(invoice|order|sale|payment|charge|transaction|purchase|booking|expense)s?$/;

export function isInCents(column: Column): boolean {
  return CENTS.test(toPhrase(column.name));
}

/** Such as "amount" for `amount_in_cents`. */
export function nameWithoutCents(column: Column): string {
  return toPhrase(column.name).replace(CENTS, "").trim() || "amount";
}

/** A price is what was paid only in a deal that has no quantity. Elsewhere it is that of one unit. */
function isPricePaid({ name, columns }: Relation): boolean {
  return BUSINESS.test(toPhrase(name)) && !columns.some((column) => QUANTITY.test(toPhrase(column.name)));
}

/** A fractional number counts unless its name says otherwise. A whole number counts only if its name says so. */
export function rankAmount(column: Column, relation: Relation): number {
  const isFractional = column.kind === "decimal" || column.kind === "float";
  const name = nameWithoutCents(column).replace(CURRENCY_SUFFIX, "");
  if (!(isFractional || isWholeNumber(column)) || NO_AMOUNT.test(name)) return AMOUNT_RANK.none;
  if (UNIT_PRICE.test(name)) return AMOUNT_RANK.unitPrice;
  if (TOTAL.test(name) && !MEASURE.test(name) && !QUANTITY.test(name))
    return PART.test(name) ? AMOUNT_RANK.money : AMOUNT_RANK.total;
  if (PRICE.test(name)) return isPricePaid(relation) ? AMOUNT_RANK.money : AMOUNT_RANK.unitPrice;
  if (/^money$/i.test(column.type) || isInCents(column)) return AMOUNT_RANK.money;
  if (MEASURE.test(name)) return AMOUNT_RANK.measure;
  if (QUANTITY.test(name)) return AMOUNT_RANK.quantity;
  // Two decimals are the mark of money in any language.
  if (MONEY.test(name) || /, ?2\)/.test(column.type)) return AMOUNT_RANK.money;
  return isFractional ? AMOUNT_RANK.measure : AMOUNT_RANK.none;
}
