// Makes a query of an SQL file: checks that it is one select, and finds the `:name` of each parameter in it.
import { type SQL, sql } from "drizzle-orm";
import { quote, suggest } from "../../errors/hints.ts";
import type { SqlFile } from "../api/sql-file.ts";
import type { Diagnostics } from "../diagnostics.ts";
import { type Binding, bindParameter, type FileParameter } from "./bind-parameter.ts";
import { createQuery, type QueryFunction } from "./query.ts";
import { type Dialect, isOneOf, lineAt, type Token, tokenize } from "./tokens.ts";

/** A `:name` or a `:name.end`, as indexes into the file's tokens. */
interface Mention {
  readonly first: number;
  readonly last: number;
  readonly name: string;
  readonly end: string | undefined;
}

type Fault = (token: Token | undefined, message: string) => void;

const RANGE_ENDS = ["from", "to", "until"];

/** The marks of each database's own placeholders, which nothing would bind. */
const PLACEHOLDERS: Readonly<Record<Dialect, RegExp>> = { postgres: /^\$\d+$/, mysql: /^\?$/, sqlite: /^[?@$]/ };

function touches(before: Token | undefined, after: Token | undefined): boolean {
  return before !== undefined && before.end === after?.start;
}

/** Whether a colon belongs to a slice, as in `items[1:n]`, or to a key, as in `json_object('a':b)`. */
function isSeparator(previous: Token | undefined, colon: Token, isInBrackets: boolean): boolean {
  if (previous?.kind === "string") return touches(previous, colon);
  const followsValue = previous?.kind !== "symbol" || isOneOf(previous, ")", "]");
  return isInBrackets && followsValue;
}

function findMentions(tokens: readonly Token[]): Mention[] {
  const mentions: Mention[] = [];
  let brackets = 0;
  for (const [first, token] of tokens.entries()) {
    if (isOneOf(token, "[")) brackets++;
    if (isOneOf(token, "]")) brackets--;
    const [name, dot, end] = tokens.slice(first + 1, first + 4);
    if (!isOneOf(token, ":") || name?.kind !== "word" || !touches(token, name)) continue;
    if (isSeparator(tokens[first - 1], token, brackets > 0)) continue;
    const hasEnd = isOneOf(dot, ".") && end?.kind === "word";
    mentions.push({ first, last: first + (hasEnd ? 3 : 1), name: name.text, end: hasEnd ? end.text : undefined });
  }
  return mentions;
}

/** The statement's tokens, without any closing semicolon. */
function readStatement(text: string, dialect: Dialect, fault: Fault): Token[] {
  const tokens = tokenize(text, dialect);
  while (isOneOf(tokens.at(-1), ";")) tokens.pop();
  // SQL Server's habit of a semicolon before `with` is harmless.
  while (isOneOf(tokens[0], ";")) tokens.shift();
  const unclosed = tokens.find(({ kind }) => kind === "unclosed");
  const semicolon = tokens.findIndex((token) => isOneOf(token, ";"));
  const placeholder = tokens.find(({ kind, text }) => kind !== "string" && PLACEHOLDERS[dialect].test(text));
  if (unclosed) fault(unclosed, `this ${unclosed.text} is never closed.`);
  else if (semicolon >= 0)
    fault(tokens[semicolon + 1], "a second statement begins here. The file must hold one select.");
  else if (!isOneOf(tokens[0], "select", "with", "values", "table", "("))
    fault(tokens[0], "the file must hold a select.");
  else if (placeholder) fault(placeholder, `${quote(placeholder.text)} binds nothing. Write a parameter as :name.`);
  return tokens;
}

function findFaultInMention({ name, end }: Mention, parameters: readonly FileParameter[]): string | undefined {
  const parameter = parameters.find((each) => each.name === name);
  const names = parameters.map((each) => each.name);
  if (!parameter) return `:${name} is not a parameter that this query can use.${suggest(name, names)}`;
  if (parameter.kind !== "dateRange") return end === undefined ? undefined : `:${name} is no range, and has no ends.`;
  if (parameter.list) return `:${name} is a list of ranges, which SQL cannot take. Use .filter.`;
  if (end !== undefined && RANGE_ENDS.includes(end)) return undefined;
  return `:${name} is a range. Write :${name}.from, :${name}.to, or :${name}.until for the day after.`;
}

function findUse(tokens: readonly Token[], { first, last }: Mention): Binding["use"] {
  if (isOneOf(tokens[last + 1], "is")) return "test";
  if (isOneOf(tokens[first - 1], "in")) return "in";
  return isOneOf(tokens[first - 1], "(") && isOneOf(tokens[first - 2], "in") ? "items" : "value";
}

function hasOuterOrder(tokens: readonly Token[]): boolean {
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    if (isOneOf(token, "(")) depth++;
    if (isOneOf(token, ")")) depth--;
    if (depth === 0 && isOneOf(token, "order") && isOneOf(tokens[index + 1], "by")) return true;
  }
  return false;
}

/** For a file that no report uses: a parameter for each that it mentions. */
export function guessParameters({ text }: SqlFile, dialect: Dialect): FileParameter[] {
  const mentions = findMentions(tokenize(text, dialect));
  return mentions.map(({ name, end }) => ({ name, kind: end ? "dateRange" : "text", list: false }));
}

/** The SQL keeps the file's lines, so that the line of a database's error is the file's. */
export function defineFileQuery(
  file: SqlFile,
  parameters: readonly FileParameter[],
  dialect: Dialect,
  diagnostics: Diagnostics,
): QueryFunction {
  const { path, text } = file;
  const fault: Fault = (token, message) => diagnostics.fault(message, `${path}:${lineAt(text, token?.start ?? 0)}`);
  const tokens = readStatement(text, dialect, fault);

  let offset = tokens[0]?.start ?? 0;
  const pieces: (string | Binding)[] = ["\n".repeat(lineAt(text, offset) - 1)];
  for (const mention of findMentions(tokens)) {
    const problem = findFaultInMention(mention, parameters);
    if (problem) {
      fault(tokens[mention.first], problem);
      continue;
    }
    const parameter = parameters.find(({ name }) => name === mention.name) as FileParameter;
    pieces.push(text.slice(offset, tokens[mention.first]?.start));
    pieces.push({ parameter, end: mention.end, use: findUse(tokens, mention) });
    offset = (tokens[mention.last] as Token).end;
  }
  pieces.push(text.slice(offset, tokens.at(-1)?.end));

  const described = { ...file, ordered: hasOuterOrder(tokens) };
  const build: QueryFunction = ({ params }) => {
    const toSql = (piece: string | Binding): SQL =>
      typeof piece === "string" ? sql.raw(piece) : bindParameter(piece, params, dialect);
    return createQuery(sql.join(pieces.map(toSql)), { selection: undefined, file: described });
  };
  return Object.assign(build, { file });
}
