import type { Run } from "../compute/run.ts";
import type { Field } from "../data/fields.ts";
import { isNumber, isTemporal } from "../value/kind.ts";
import { plainText } from "../value/plain.ts";
import { inBatches, type Renderer } from "./renderer.ts";

/** What a spreadsheet would run. Some skip leading blanks first, and some read the full-width signs too. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;

/** An empty text is quoted, which tells it from null. */
function quoted(text: string): string {
  return text === "" || /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const guarded = (text: string) => quoted(FORMULA.test(text) ? `'${text}` : text);

function writerFor(field: Field): (text: string) => string {
  if (isNumber(field.kind)) return (text) => text;
  if (field.kind === "text") return guarded;
  const plain = (text: string) => plainText(field.datum(text));
  return isTemporal(field.kind) ? plain : (text) => guarded(plain(text));
}

function* lines({ fields, rows }: Run): Generator<string> {
  const writers = fields.map(writerFor);
  yield `${fields.map(({ name }) => guarded(name)).join(",")}\r\n`;
  for (const row of rows) {
    let line = "";
    for (let index = 0; index < writers.length; index++) {
      const text = row[index];
      line += (index > 0 ? "," : "") + (typeof text === "string" ? writers[index]?.(text) : "");
    }
    yield `${line}\r\n`;
  }
}

export const csv: Renderer = {
  format: "csv",
  label: "CSV",
  contentType: "text/csv; charset=utf-8; header=present",
  settings: [],
  render: (job) => inBatches(lines(job.run), job),
};
