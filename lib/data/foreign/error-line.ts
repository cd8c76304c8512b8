// Finds the line of a statement that an error is about, for databases whose errors name a thing but not its place.
import { type Dialect, lineAt, tokenize, unquote } from "../../define/query/tokens.ts";

/** The first line that has a name such as `total` or `invoice.total`. A message may add the database's name before it. */
export function findLineOfName(name: string | undefined, text: string, dialect: Dialect): number | undefined {
  const tokens = tokenize(text, dialect).filter((token) => token.text !== ".");
  const written = tokens.map((token) => unquote(token).toLowerCase());
  const parts = name?.toLowerCase().split(".") ?? [];
  for (; parts.length > 0; parts.shift()) {
    const found = tokens.find((_, index) => parts.every((part, offset) => written[index + offset] === part));
    if (found) return lineAt(text, found.start);
  }
  return undefined;
}
