// The CSV format: a header of field names, then the records, unformatted.
import type { Field, RawRow } from "../data/fields.ts";
import { numberSymbols } from "../format/number-locale.ts";
import { isNumericKind, isTemporalKind } from "../value/kind.ts";
import { plainText } from "../value/plain.ts";
import { inBatches, type RenderContext, type Renderer } from "./renderer.ts";

/** What a spreadsheet would run. Some skip leading blanks first, and some read the full-width signs too. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;

function* writeLines({ run: { fields, rows }, settings }: RenderContext): Generator<string> {
  const { decimal = ".", separator = decimal === "," ? ";" : ",", bom } = settings;
  // Every likely separator forces quotes, so that no program that guesses another can split a text into a formula.
  const needsQuotes = new RegExp(`["\\r\\n,;\\t${separator}]`);
  const quote = (text: string) => `"${text.includes('"') ? text.replaceAll('"', '""') : text}"`;
  // An empty text is quoted, which tells it from null.
  const quoteIfNeeded = (text: string) => (text === "" || needsQuotes.test(text) ? quote(text) : text);
  const escapeText = (text: string) => quoteIfNeeded(FORMULA.test(text) ? `'${text}` : text);
  const withDecimalComma = (text: string) => {
    const clashes = separator === "," && text.includes(".");
    return (clashes ? quote(text) : text).replace(".", ",");
  };
  const createWriter = (field: Field): ((text: string) => string) => {
    if (isNumericKind(field.kind)) return decimal === "," ? withDecimalComma : (text) => text;
    if (field.kind === "text") return escapeText;
    const plain = (text: string) => plainText(field.datum(text));
    return isTemporalKind(field.kind) || field.kind === "duration" ? plain : (text) => escapeText(plain(text));
  };
  const writers = fields.map((field) => {
    const write = createWriter(field);
    const { datumText } = field;
    return datumText ? (text: string) => write(datumText(text)) : write;
  });
  yield `${bom ? "\ufeff" : ""}${fields.map(({ name }) => escapeText(name)).join(separator)}\r\n`;
  const writeLine = (row: RawRow) => {
    let line = "";
    for (let index = 0; index < writers.length; index++) {
      const text = row[index];
      const cell = typeof text === "string" ? writers[index]?.(text) : "";
      line += (index > 0 ? separator : "") + cell;
    }
    return `${line}\r\n`;
  };
  for (const block of rows.blocks()) yield block.map(writeLine).join("");
}

export const csv: Renderer = {
  format: "csv",
  label: "CSV",
  contentType: "text/csv; charset=utf-8; header=present",
  settings: ["separator", "decimal", "bom"],
  settingsForLocale(locale) {
    // Excel reads a file by the conventions of its user's locale.
    return numberSymbols(locale).decimal === "," ? { bom: true, decimal: "," } : { bom: true };
  },
  render: (context) => inBatches(writeLines(context), context),
};
