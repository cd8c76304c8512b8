// Turns the names of tables and columns into TypeScript identifiers for the files that `greenbar init` generates.

/** JavaScript's own words, and what the generated files import or bind. */
const RESERVED_WORDS =
  `arguments await break case catch class const continue debugger default delete do else enum eval export
  exports extends false finally for function if implements import in instanceof interface let module new null package
  private protected public require return static super switch this throw true try typeof undefined var void while with
  yield bigint boolean bytea char customType date db desc doublePrecision integer interval json jsonb numeric other param pgSchema
  pgTable pgView real report smallint text time timestamp uuid varchar within blob datetime decimal double float int mediumint
  mysqlTable mysqlView sqliteTable sqliteView tinyint year`.split(/\s+/);

export function splitWords(name: string): string[] {
  const spaced = name.normalize().replace(/([\p{Ll}\d])(\p{Lu})/gu, "$1 $2");
  return spaced.toLowerCase().match(/\p{L}[\p{L}\p{Mn}\p{Mc}\d]*|\d[\p{L}\d]*/gu) ?? [];
}

/** A name as words in lower case, such as "unit price" for `UnitPrice`. */
export function toPhrase(name: string): string {
  return splitWords(name).join(" ");
}

const capitalize = (word: string) => word.replace(/^./u, (letter) => letter.toUpperCase());

type Namer = (name: string) => string;

/** Turns names into camel-case identifiers that differ from each other and from `taken`. A reserved one gets the suffix. */
function createNamer(reserved: readonly string[], suffix: string, taken: readonly string[]): Namer {
  const used = new Set(taken);
  return (name) => {
    const words = splitWords(name).map((word, index) => (index === 0 ? word : capitalize(word)));
    const plain = words.join("").replace(/^\d/, "n$&") || "unnamed";
    const wanted = reserved.includes(plain) ? plain + suffix : plain;
    let identifier = wanted;
    for (let count = 2; used.has(identifier); count++) identifier = `${wanted}${count}`;
    used.add(identifier);
    return identifier;
  };
}

export function exportNamer(taken: readonly string[]): Namer {
  return createNamer(RESERVED_WORDS, "Table", taken);
}

/** Drizzle puts a table's columns on the table itself, beside its methods. */
export function keyNamer(taken: readonly string[]): Namer {
  return createNamer([...Object.getOwnPropertyNames(Object.prototype), "then"], "Column", taken);
}
