// Writes a foreign driver's values for staging. Drivers are looser than a project's code must be: a boolean comes as a
// number, JSON as its text, and a number that `expr.text` asks for as a number.
import type { ScalarKind } from "../../value/kind.ts";
import { VALUE_WRITERS, type ValueWriter } from "../staging/values.ts";

/** The digits that a double is good for, and that PostgreSQL keeps when it casts one to a decimal. */
const FLOAT_DIGITS = 15;

function isNumber(value: unknown): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

function writeJsonText(value: unknown): string | undefined {
  const isParsed = typeof value === "object" && !(value instanceof Uint8Array);
  if (isParsed) return VALUE_WRITERS.json(value);
  const text = String(value);
  try {
    JSON.parse(text);
    return VALUE_WRITERS.text(text);
  } catch {
    return undefined;
  }
}

export function writeDriverValue(kind: ScalarKind): ValueWriter {
  const write = VALUE_WRITERS[kind];
  switch (kind) {
    case "text":
    case "boolean":
      return (value) => write(isNumber(value) ? String(value) : value);
    case "decimal":
      return (value) => {
        const isFloat = typeof value === "number" && !Number.isSafeInteger(value);
        return write(isFloat ? Number(value.toPrecision(FLOAT_DIGITS)) : value);
      };
    case "json":
      return writeJsonText;
    default:
      return write;
  }
}
