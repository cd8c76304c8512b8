// Generates the Drizzle declarations of a database's tables and views, for the schema.ts that `greenbar init` writes.

import type { Dialect } from "../../define/query/tokens.ts";
import { BUILDERS, CUSTOM_BUILDERS } from "./builders.ts";
import { exportNamer, keyNamer } from "./identifiers.ts";
import type { Column, Relation } from "./relation.ts";

/** A relation, with the names that it and its columns have in TypeScript. */
export interface NamedRelation extends Relation {
  readonly identifier: string;
  readonly columns: readonly (Column & { readonly key: string })[];
}

const literal = (text: string) => JSON.stringify(text);

export function assignIdentifiers(relations: readonly Relation[]): NamedRelation[] {
  const identifierOf = exportNamer();
  return relations.map((relation) => {
    const { schema, name, columns } = relation;
    const keyOf = keyNamer();
    return {
      ...relation,
      identifier: identifierOf(schema === undefined ? name : `${schema} ${name}`),
      columns: columns.map((column) => ({ ...column, key: keyOf(column.name) })),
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

function columnCode(column: Column, dialect: Dialect, use: UseBuilder): string {
  const itemType = column.type.replace(/\[\]$/, "");
  let code = builderCall(column, itemType, dialect, use);
  if (itemType !== column.type) code += ".array()";
  if (column.primaryKey) code += ".primaryKey()";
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
  const use = (builder: string) => {
    used.add(builder);
    return builder;
  };
  const declarations = relations.map((relation) => {
    const { name, view, identifier, columns } = relation;
    const lines = columns.map((column) => `  ${column.key}: ${columnCode(column, dialect, use)},\n`).join("");
    const call = `${relationBuilder(relation, dialect, use)}(${literal(name)}, {\n${lines}})${view ? ".existing()" : ""}`;
    return `${exported ? "export " : ""}const ${identifier} = ${call};`;
  });
  const custom = Object.keys(CUSTOM_BUILDERS).filter((builder) => used.has(builder));
  // These are declared in the file, not imported.
  for (const builder of custom) used.delete(builder);
  if (custom.length > 0) use("customType");
  return {
    imports: `import { ${[...used].sort().join(", ")} } from "${BUILDERS[dialect].module}";`,
    body: [...custom.map((builder) => CUSTOM_BUILDERS[builder]), ...declarations].join("\n\n"),
  };
}
