// Translates a report's labels, and fills in their placeholders, which are in ICU message syntax.
import { type MessageFormatElement, type PluralElement, parse, TYPE } from "@formatjs/icu-messageformat-parser";
import { memo } from "../cache/memo.ts";
import { messageOf } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { type Datum, isScalar } from "../value/datum.ts";
import { plainText } from "../value/plain.ts";
import { isFiniteText, parseScaled, printScaled, subtract } from "../value/scaled.ts";
import { DATE_LENGTHS, type DateLength } from "./date-style.ts";
import { append } from "./direction.ts";
import { isNumberPattern } from "./number-pattern.ts";
import { type FormatOptions, resolveFormat } from "./spec.ts";
import { builtInWord } from "./words.ts";

/** A project's translations: locale, then the text as the report has it, then its translation. */
export type Messages = Readonly<Record<string, Readonly<Record<string, string>>>>;

/** A label in ICU message syntax, parsed. */
export type ParsedLabel = readonly MessageFormatElement[];

/** Looks in the most specific locale first: `de-CH`, then `de`, then Greenbar's own words. */
export function translateLabel(text: string, locale: string, messages: Messages): string {
  for (const tags = locale.split("-"); tags.length > 0; tags.pop()) {
    const catalogue = messages[tags.join("-")];
    const key = text.normalize();
    // A translator leaves an entry empty until it is done.
    if (catalogue && Object.hasOwn(catalogue, key) && catalogue[key]) return catalogue[key];
  }
  return builtInWord(text, locale);
}

export const parseMessage: (text: string) => ParsedLabel = memo((text) => {
  try {
    return parse(text, { ignoreTag: true, shouldParseSkeletons: false });
  } catch (cause) {
    const reason = messageOf(cause).toLowerCase().replaceAll("_", " ");
    throw new Error(`${quote(text)} has a faulty placeholder (${reason}). For a literal brace, write '{' in quotes.`, {
      cause,
    });
  }
});

/** A use of a value in a message. */
export interface Placeholder {
  readonly name: string;
  /** What `{name, number, money}` or `{name, date, long}` asks for. */
  readonly format: FormatOptions | undefined;
}

const isDateLength = (style: string) => DATE_LENGTHS.some((length) => length === style);

function parsePlaceholderFormat(
  element: MessageFormatElement,
  named: Readonly<Record<string, unknown>>,
): FormatOptions | undefined {
  if (element.type !== TYPE.number && element.type !== TYPE.date && element.type !== TYPE.time) return undefined;
  const { style } = element;
  if (style && typeof style !== "string")
    throw new Error("skeletons are not supported; give a pattern or a format's name.");
  if (element.type === TYPE.number) {
    return style && isNumberPattern(style) ? { pattern: style } : resolveFormat(style ?? "number", named);
  }
  if (!style || isDateLength(style)) {
    const length = style as DateLength | null | undefined;
    return element.type === TYPE.date ? { dateStyle: length ?? "medium" } : { timeStyle: length ?? "short" };
  }
  return Object.hasOwn(named, style) ? resolveFormat(style, named) : { pattern: style };
}

/** The placeholders of a message, by the element that holds each. */
export function findPlaceholders(
  message: ParsedLabel,
  named: Readonly<Record<string, unknown>>,
): Map<MessageFormatElement, Placeholder> {
  const found = new Map<MessageFormatElement, Placeholder>();
  const visit = (elements: ParsedLabel) => {
    for (const element of elements) {
      if (element.type === TYPE.literal || element.type === TYPE.pound) continue;
      found.set(element, { name: element.value, format: parsePlaceholderFormat(element, named) });
      if ("options" in element) for (const option of Object.values(element.options)) visit(option.value);
    }
  };
  visit(message);
  return found;
}

/** Supplies a message's values, and shows them. */
export interface MessageValues {
  read(element: MessageFormatElement): Datum;
  show(element: MessageFormatElement, datum: Datum): string;
}

const pluralRules = memo((key: string) => {
  const [locale, type, decimals] = key.split(" ");
  return new Intl.PluralRules(locale, { type: type as Intl.PluralRuleType, minimumFractionDigits: Number(decimals) });
});

function writePlural(element: PluralElement, locale: string, values: MessageValues): string {
  const datum = values.read(element) ?? { kind: "integer", text: "0" };
  if (!isScalar(datum) || !isFiniteText(datum.text))
    throw new Error(`{${element.value}} must be a number to choose a plural.`);
  const rest = subtract(parseScaled(datum.text), { units: BigInt(element.offset), scale: 0 });
  const rules = pluralRules(`${locale} ${element.pluralType} ${Math.min(rest.scale, 20)}`);
  const { options } = element;
  const option = options[`=${Number(datum.text)}`] ?? options[rules.select(Number(printScaled(rest)))] ?? options.other;
  const count = values.show(element, { kind: "decimal", text: printScaled(rest) });
  return writeMessage(option?.value ?? [], locale, values, count);
}

/** Fills in a message. Values are put in as they are: a brace inside one is never read as a placeholder. */
export function writeMessage(message: ParsedLabel, locale: string, values: MessageValues, count = ""): string {
  let text = "";
  for (const element of message) {
    if (element.type === TYPE.literal) text += element.value;
    else if (element.type === TYPE.pound) text += count;
    else if (element.type === TYPE.select) {
      const key = plainText(values.read(element));
      const option = Object.hasOwn(element.options, key) ? element.options[key] : element.options.other;
      text += writeMessage(option?.value ?? [], locale, values, count);
    } else if (element.type === TYPE.plural) {
      text += writePlural(element, locale, values);
    } else text = append(text, values.show(element, values.read(element)));
  }
  return text;
}
