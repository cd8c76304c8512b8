// Splits SQL into tokens, as each database does: it tells code from strings, quoted names and comments, and no more.

export type Dialect = "postgres" | "mysql" | "sqlite";

export interface Token {
  /**
   * A `word` is a keyword or a bare name, and a `name` is a quoted one. `unclosed` is a quotation mark or a comment
   * without its end. A `hint` is a MySQL comment whose content the server runs.
   */
  readonly kind: "word" | "name" | "string" | "number" | "symbol" | "unclosed" | "hint";
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

type Rule = readonly [kind: Token["kind"] | "space", pattern: RegExp];

const SPACE: Rule = ["space", /[ \t\n\r\f\v]+/y];
const LINE_COMMENT: Rule = ["space", /--[^\n]*/y];
const BLOCK_COMMENT: Rule = ["space", /\/\*[\s\S]*?\*\//y];
const STRING: Rule = ["string", /'[^']*(?:''[^']*)*'/y];
const DOUBLE_QUOTED_NAME: Rule = ["name", /"[^"]*(?:""[^"]*)*"/y];
const BACKQUOTED_NAME: Rule = ["name", /`[^`]*(?:``[^`]*)*`/y];
const NUMBER: Rule = ["number", /\d+(?![\w$\u0080-\uffff])/y];
const WORD: Rule = ["word", /[\w$\u0080-\uffff]+/y];
const UNCLOSED: Rule = ["unclosed", /['"]|\/\*/y];
const SYMBOL: Rule = ["symbol", /::|[\s\S]/y];

/** The first rule that matches counts. */
const RULES: Readonly<Record<Dialect, readonly Rule[]>> = {
  postgres: [
    SPACE,
    LINE_COMMENT,
    ["string", /[eE]'[^'\\]*(?:(?:''|\\[\s\S])[^'\\]*)*'/y],
    ["string", /(\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$)[\s\S]*?\1/y],
    STRING,
    DOUBLE_QUOTED_NAME,
    NUMBER,
    WORD,
    UNCLOSED,
    SYMBOL,
  ],
  mysql: [
    SPACE,
    ["space", /(?:--(?=\s|$)|#)[^\n]*/y],
    ["hint", /\/\*M?![\s\S]*?\*\//y],
    BLOCK_COMMENT,
    ["string", /'[^'\\]*(?:(?:''|\\[\s\S])[^'\\]*)*'/y],
    // This is a string unless the server is in ANSI mode. To take it for a name can only overstate what is read.
    ["name", /"[^"\\]*(?:(?:""|\\[\s\S])[^"\\]*)*"/y],
    BACKQUOTED_NAME,
    NUMBER,
    WORD,
    UNCLOSED,
    SYMBOL,
  ],
  sqlite: [
    SPACE,
    LINE_COMMENT,
    BLOCK_COMMENT,
    STRING,
    DOUBLE_QUOTED_NAME,
    BACKQUOTED_NAME,
    ["name", /\[[^\]]*\]/y],
    NUMBER,
    WORD,
    UNCLOSED,
    SYMBOL,
  ],
};

/** Where a PostgreSQL comment ends, which may hold others. Undefined if none begins here, or it has no end. */
function findNestedCommentEnd(text: string, start: number): number | undefined {
  if (!text.startsWith("/*", start)) return undefined;
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return undefined;
}

function readToken(text: string, start: number, dialect: Dialect): { kind: Rule[0]; end: number } {
  const commentEnd = dialect === "postgres" ? findNestedCommentEnd(text, start) : undefined;
  if (commentEnd !== undefined) return { kind: "space", end: commentEnd };
  for (const [kind, pattern] of RULES[dialect]) {
    pattern.lastIndex = start;
    if (pattern.test(text)) return { kind, end: pattern.lastIndex };
  }
  return { kind: "symbol", end: start + 1 };
}

/** Spaces and comments are left out. */
export function tokenize(text: string, dialect: Dialect): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < text.length; ) {
    const { kind, end } = readToken(text, start, dialect);
    if (kind !== "space") tokens.push({ kind, text: text.slice(start, end), start, end });
    start = end;
  }
  return tokens;
}

/** Whether a token is one of these keywords or symbols, which are given in lower case. */
export function isOneOf(token: { kind: string; text?: string } | undefined, ...texts: readonly string[]): boolean {
  return (token?.kind === "word" || token?.kind === "symbol") && texts.includes(token.text?.toLowerCase() ?? "");
}

/** A word, or what stands between the marks of a quoted name or a string. */
export function unquote({ kind, text }: Token): string {
  if (kind !== "name" && kind !== "string") return text;
  const mark = text.at(-1) as string;
  return text.slice(1, -1).replaceAll(mark + mark, mark);
}

/** Counted from 1. */
export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}
