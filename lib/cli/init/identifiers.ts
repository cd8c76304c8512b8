/** JavaScript's own words, and what the generated files import or bind. */
const TAKEN = `arguments await break case catch class const continue debugger default delete do else enum eval export
  exports extends false finally for function if implements import in instanceof interface let module new null package
  private protected public require return static super switch this throw true try typeof undefined var void while with
  yield bigint boolean bytea char customType date db desc doublePrecision integer json jsonb numeric other param pgSchema
  pgTable pgView real report smallint text time timestamp uuid varchar within`.split(/\s+/);

export function wordsOf(name: string): string[] {
  const apart = name.normalize().replace(/([\p{Ll}\d])(\p{Lu})/gu, "$1 $2");
  return apart.toLowerCase().match(/\p{L}[\p{L}\p{Mn}\p{Mc}\d]*|\d[\p{L}\d]*/gu) ?? [];
}

/** Gives each name that it is shown an identifier in camel case, and never the same one twice. */
function namer(taken: readonly string[], suffix: string): (name: string) => string {
  const used = new Set<string>();
  return (name) => {
    const words = wordsOf(name).map((word, index) => (index ? word.replace(/^./u, (c) => c.toUpperCase()) : word));
    const plain = words.join("").replace(/^\d/, "n$&") || "unnamed";
    const wanted = taken.includes(plain) ? plain + suffix : plain;
    let identifier = wanted;
    for (let count = 2; used.has(identifier); count++) identifier = `${wanted}${count}`;
    used.add(identifier);
    return identifier;
  };
}

export function exportNamer(): (name: string) => string {
  return namer(TAKEN, "Table");
}

/** Drizzle puts a table's columns on the table itself, beside its methods. */
export function keyNamer(): (name: string) => string {
  return namer([...Object.getOwnPropertyNames(Object.prototype), "then"], "Column");
}
