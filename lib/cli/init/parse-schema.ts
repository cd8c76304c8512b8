// Reads a schema file back: what it declares, under which names, and whether it holds anything written by hand.
// It compares tokens and runs nothing, so a file that a formatter has rewritten reads the same.
import { CUSTOM_BUILDERS } from "./builders.ts";
import type { Relation } from "./relation.ts";

export interface DeclaredColumn {
  readonly name: string;
  readonly key: string;
  /** Such as `integer("id").notNull()`, spaced alike whatever the file's own spacing is. */
  readonly code: string;
}

export interface DeclaredRelation extends Omit<Relation, "columns"> {
  readonly identifier: string;
  readonly columns: readonly DeclaredColumn[];
}

export interface ParsedSchema {
  /** Whether it has the header that Greenbar writes. */
  readonly isGenerated: boolean;
  /** The source that it was generated from. Older headers do not say. */
  readonly source: string | undefined;
  /** The line of the first thing in it that Greenbar would not write. */
  readonly editedLine: number | undefined;
  readonly relations: readonly DeclaredRelation[];
}

interface Token {
  readonly text: string;
  readonly line: number;
}

/** Every version has written this line, so it must stay as it is. */
const MARK =
  "// The tables and views as a select needs them. It has no defaults or indexes, so do not migrate from it.";
const SOURCE_LINE = /^\/\/ Generated from the source "(.*)"\. /m;

export function schemaHeader(source: string): string {
  return `// Generated from the source "${source}". The command "greenbar schema" refreshes it.\n${MARK}`;
}

/** Only what JSON can read. */
const STRING = String.raw`"(?:\\["\\/bfnrt]|\\u[\da-fA-F]{4}|[^"\\\x00-\x1f])*"`;
const WORD = String.raw`[\p{ID_Continue}$]+`;
const TOKEN = new RegExp(String.raw`//.*|/\*[^]*?\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|${WORD}|\S|\n`, "gu");

const IMPORT = /^import\{.*\}from"drizzle-orm\/\w+-core"$/;
const RELATION = new RegExp(
  String.raw`^export const (?<identifier>${WORD})=(?:pgSchema\((?<schema>${STRING})\)\.|pg|mysql|sqlite)(?<kind>[Tt]able|[Vv]iew)\((?<name>${STRING}), \{`,
  "u",
);
const RELATION_END = /^\}\)(?:\.existing\(\))?$/;
const COLUMN = new RegExp(String.raw`^(?<key>${WORD}): (?<code>${WORD}\((?<name>${STRING})?.*)$`, "u");
const GENERATED_COLUMN = new RegExp(String.raw`^\w+\((?:${STRING}|[^"()])*\)(?:\.(?:array|notNull|primaryKey)\(\))*$`);

const isComment = ({ text }: Token) => /^\/[/*]/.test(text);
const isGeneratedComment = ({ text }: Token) =>
  text.trimEnd() === MARK || SOURCE_LINE.test(text) || text.startsWith("/** A type that Drizzle has no builder for.");

/** Gives a string double quotes, as JSON has them. Formatters change no escape but those of quotation marks. */
function normalizeString(literal: string): string {
  const respell = (part: string) => (part === "\\'" ? "'" : part.replace(/^"/, '\\"'));
  return `"${literal.slice(1, -1).replace(/\\.|"/g, respell)}"`;
}

function tokenize(code: string): Token[] {
  const tokens: Token[] = [];
  let line = 1;
  for (const [text] of code.matchAll(TOKEN)) {
    if (text !== "\n" && text !== ";") tokens.push({ text: /^["']./.test(text) ? normalizeString(text) : text, line });
    line += text.split("\n").length - 1;
  }
  return tokens;
}

/** Tokens as one line, without trailing commas, and with a space only between words and after a comma or colon. */
function print(tokens: readonly Token[]): string {
  const isWord = (text: string) => /^[\p{ID_Continue}$]/u.test(text);
  const texts = tokens.map(({ text }, index) => {
    const next = tokens[index + 1]?.text ?? "";
    if (text === "," && /^[)\]}]?$/.test(next)) return "";
    return text === "," || text === ":" || (isWord(text) && isWord(next)) ? `${text} ` : text;
  });
  return texts.join("");
}

/** Cuts before each token that is outside all brackets and begins a part. An unmatched closing bracket ends the list. */
function split(tokens: readonly Token[], begins: (text: string, previous: string) => boolean): Token[][] {
  const parts: Token[][] = [];
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    if (/^[)\]}]$/.test(token.text) && --depth < 0) break;
    const previous = tokens[index - 1]?.text;
    const isOutside = depth === 0 && !/^[)\]}]$/.test(token.text);
    if (previous === undefined || (isOutside && begins(token.text, previous))) parts.push([]);
    parts.at(-1)?.push(token);
    if (/^[([{]$/.test(token.text)) depth++;
  }
  return parts;
}

const beginsStatement = (text: string, previous: string) =>
  /^(?:import|export|const|let|type|function)$/.test(text) && previous !== "export";

const CUSTOM_STATEMENTS = Object.values(CUSTOM_BUILDERS).map((code) =>
  print(tokenize(code).filter((token) => !isComment(token))),
);

/** Undefined if the statement declares no table or view. Adds the tokens that were written by hand to `edits`. */
function parseRelation(statement: readonly Token[], edits: Token[]): DeclaredRelation | undefined {
  const { identifier, schema, kind = "", name } = RELATION.exec(print(statement))?.groups ?? {};
  if (!identifier || !name) return undefined;
  const body = statement.slice(statement.findIndex(({ text }) => text === "{") + 1);
  const properties = split(body, (_, previous) => previous === ",");
  const end = body.slice(properties.flat().length);
  if (!RELATION_END.test(print(end))) edits.push(...end);
  const columns: DeclaredColumn[] = [];
  for (const property of properties) {
    const { key, code = "", name } = COLUMN.exec(print(property))?.groups ?? {};
    if (key) columns.push({ name: name ? JSON.parse(name) : key, key, code });
    if (!GENERATED_COLUMN.test(code)) edits.push(...property);
  }
  return {
    schema: schema && JSON.parse(schema),
    name: JSON.parse(name),
    view: /view/i.test(kind),
    identifier,
    columns,
  };
}

export function parseSchema(code: string): ParsedSchema {
  const tokens = tokenize(code);
  const edits = tokens.filter((token) => isComment(token) && !isGeneratedComment(token));
  const relations: DeclaredRelation[] = [];
  const codeTokens = tokens.filter((token) => !isComment(token));
  for (const statement of split(codeTokens, beginsStatement)) {
    const relation = parseRelation(statement, edits);
    const text = print(statement);
    if (relation) relations.push(relation);
    else if (!IMPORT.test(text) && !CUSTOM_STATEMENTS.includes(text)) edits.push(...statement);
  }
  return {
    isGenerated: code.includes(MARK),
    source: SOURCE_LINE.exec(code)?.[1],
    editedLine: edits.toSorted((a, b) => a.line - b.line)[0]?.line,
    relations,
  };
}

export function findDeclared(
  declared: readonly DeclaredRelation[],
  { schema, name }: Pick<Relation, "schema" | "name">,
): DeclaredRelation | undefined {
  return declared.find((each) => each.schema === schema && each.name === name);
}
