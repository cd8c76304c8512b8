// Generates the Drizzle declarations of a database's tables and views, for the schema.ts that `init` and `schema` write.

import type { Dialect } from "../../define/query/tokens.ts";
import { BUILDERS, CUSTOM_BUILDERS } from "./builders.ts";
import { exportNamer, keyNamer } from "./identifiers.ts";
import { type DeclaredRelation, findDeclared, schemaHeader } from "./parse-schema.ts";
import type { Column, Relation } from "./relation.ts";

export interface NamedColumn extends Column {
  readonly key: string;
}

/** A relation, with the names that it and its columns have in TypeScript. */
export interface NamedRelation extends Relation {
  readonly identifier: string;
  readonly columns: readonly NamedColumn[];
}

const literal = (text: string) => JSON.stringify(text);

/**
 * What is in `earlier` keeps its name. Nothing new takes one of those names, even of what is gone, or a report would
 * read another table or column unawares.
 */
export function assignIdentifiers(
  relations: readonly Relation[],
  earlier: readonly DeclaredRelation[] = [],
): NamedRelation[] {
  const identifierOf = exportNamer(earlier.map(({ identifier }) => identifier));
  return relations.map((relation) => {
    const { schema, name, columns } = relation;
    const known = findDeclared(earlier, relation);
    const knownKeys = new Map(known?.columns.map((column) => [column.name, column.key]));
    const keyOf = keyNamer([...knownKeys.values()]);
    return {
      ...relation,
      identifier: known?.identifier ?? identifierOf(schema === undefined ? name : `${schema} ${name}`),
      columns: columns.map((column) => ({ ...column, key: knownKeys.get(column.name) ?? keyOf(column.name) })),
    };
  });
}

/** Notes that the generated code needs a builder, and returns its name. */
type UseBuilder = (builder: string) => string;

/** The call that declares a column of `type`, which is not an array's. */
function builderCall({ name, values }: Column, type: string, dialect: Dialect, use: UseBuilder): string {
  if (values?.length) return `${use("text")}(${literal(name)}, { enum: [${values.map(literal).join(", ")}] })`;
  const match = BUILDERS[dialect].columns.find(([pattern]) => pattern.test(type));
  if (!match) return `${use("other")}(${literal(name)}, ${literal(type)})`;
  const [pattern, builder, options] = match;
  const optionsCode = options ? `, { ${type.replace(pattern, options)} }` : "";
  return `${use(type.replace(pattern, builder))}(${literal(name)}${optionsCode})`;
}

function columnCode(column: Column, isSoleKey: boolean, dialect: Dialect, use: UseBuilder): string {
  const itemType = column.type.replace(/\[\]$/, "");
  let code = builderCall(column, itemType, dialect, use);
  if (itemType !== column.type) code += ".array()";
  if (isSoleKey) code += ".primaryKey()";
  else if (column.notNull) code += ".notNull()";
  return code;
}

function relationBuilder({ schema, view }: Relation, dialect: Dialect, use: UseBuilder): string {
  if (schema === undefined) return use(view ? BUILDERS[dialect].view : BUILDERS[dialect].table);
  return `${use("pgSchema")}(${literal(schema)}).${view ? "view" : "table"}`;
}

/** A module's import, and its declarations. It has what a select needs: no defaults, indexes or constraints. */
export function generateSchema(
  relations: readonly NamedRelation[],
  dialect: Dialect,
  exported: boolean,
): { imports: string; body: string } {
  const used = new Set<string>();
  // A table may have kept a name from a time when the file had no use for the builder of that name.
  const identifiers = new Set(relations.map(({ identifier }) => identifier));
  const localName = (builder: string) => (identifiers.has(builder) ? `${builder}Builder` : builder);
  const use = (builder: string) => {
    used.add(builder);
    return localName(builder);
  };
  const declarations = relations.map((relation) => {
    const { name, view, identifier, columns } = relation;
    const key = columns.filter(({ primaryKey }) => primaryKey);
    const soleKey = key.length === 1 ? key[0] : undefined;
    const lines = columns
      .map((column) => `  ${column.key}: ${columnCode(column, column === soleKey, dialect, use)},\n`)
      .join("");
    const call = `${relationBuilder(relation, dialect, use)}(${literal(name)}, {\n${lines}})${view ? ".existing()" : ""}`;
    return `${exported ? "export " : ""}const ${identifier} = ${call};`;
  });
  const custom = Object.keys(CUSTOM_BUILDERS).filter((builder) => used.has(builder));
  // These are declared in the file, not imported.
  for (const builder of custom) used.delete(builder);
  if (custom.length > 0) use("customType");
  const imported = [...used].sort().map((name) => (identifiers.has(name) ? `${name} as ${localName(name)}` : name));
  return {
    imports: `import { ${imported.join(", ")} } from "${BUILDERS[dialect].module}";`,
    body: [...custom.map((builder) => CUSTOM_BUILDERS[builder]), ...declarations].join("\n\n"),
  };
}

/** The whole text of a schema file, for the source of this name. */
export function generateSchemaFile(relations: readonly NamedRelation[], dialect: Dialect, source: string): string {
  const { imports, body } = generateSchema(relations, dialect, true);
  return `${schemaHeader(source)}\n${imports}\n\n${body}\n`;
}
