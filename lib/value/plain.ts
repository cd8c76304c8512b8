// Writes values without any locale or format, as CSV and JSON need them.
import { type Datum, isScalar, parseBoolean } from "./datum.ts";
import { isDateKind } from "./kind.ts";
import { isoDate, isoDateTime, parseMoment } from "./moment.ts";
import { isFiniteText } from "./scaled.ts";

/** A value unformatted, for machines: ISO dates, `true` and `false`, every digit. Null is empty. */
export function plainText(datum: Datum): string {
  if (!isScalar(datum)) return datum === null ? "" : jsonText(datum);
  const { kind, text } = datum;
  if (kind === "boolean") return String(parseBoolean(text));
  if (kind === "bytes") return Buffer.from(text.slice(2), "hex").toString("base64");
  if (kind === "date" && text.length === 10) return text;
  if (!isDateKind(kind)) return text;
  const moment = parseMoment(text);
  if (!moment) return text;
  return kind === "date" ? isoDate(moment) : isoDateTime(moment);
}

/** A value as JSON. It is written as text, so that numbers inside a `json` column do not pass through a float. */
export function jsonText(datum: Datum): string {
  if (datum === null) return "null";
  if (datum.kind === "list") return `[${datum.items.map(jsonText).join(",")}]`;
  if (datum.kind === "record") {
    return `{${datum.entries.map(([key, item]) => `${JSON.stringify(key)}:${jsonText(item)}`).join(",")}}`;
  }
  const { kind, text } = datum;
  const unquoted =
    kind === "integer" || kind === "json" || kind === "boolean" || (kind === "float" && isFiniteText(text));
  return unquoted ? plainText(datum) : JSON.stringify(plainText(datum));
}
