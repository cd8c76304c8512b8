import { exportNamer, keyNamer } from "./identifiers.ts";
import type { Column, Relation } from "./relation.ts";

/** A relation, with the names that it and its columns have in TypeScript. */
export interface Declared extends Relation {
  readonly identifier: string;
  readonly columns: readonly (Column & { readonly key: string })[];
}

/** Drizzle's builder for each type, and its options, in which `$1` and `$2` are the type's modifiers. */
const BUILDERS: readonly (readonly [RegExp, string, string?])[] = [
  [/^(?:smallint|integer|boolean|real|text|uuid|jsonb?|date|numeric|bytea)$/, "$&"],
  [/^bigint$/, "bigint", 'mode: "bigint"'],
  [/^double precision$/, "doublePrecision"],
  [/^numeric\((\d+),(-?\d+)\)$/, "numeric", "precision: $1, scale: $2"],
  [/^character varying$/, "varchar"],
  [/^character varying\((\d+)\)$/, "varchar", "length: $1"],
  [/^character\((\d+)\)$/, "char", "length: $1"],
  [/^time(?:\(\d\))? without time zone$/, "time"],
  [/^timestamp(?:\(\d\))? without time zone$/, "timestamp", 'mode: "string"'],
  [/^timestamp(?:\(\d\))? with time zone$/, "timestamp", "withTimezone: true"],
];

/** The builders that Drizzle lacks. */
const CUSTOM: Readonly<Record<string, string>> = {
  bytea: 'const bytea = customType<{ data: Uint8Array }>({ dataType: () => "bytea" });',
  other: `/** A type that Drizzle has no builder for. Its values arrive as the text that PostgreSQL prints. */
const other = (name: string, type: string) => customType<{ data: string }>({ dataType: () => type })(name);`,
};

const literal = (text: string) => JSON.stringify(text);

export function declare(relations: readonly Relation[]): Declared[] {
  const identifierOf = exportNamer();
  return relations.map((relation) => {
    const { schema, name, columns } = relation;
    const keyOf = keyNamer();
    return {
      ...relation,
      identifier: identifierOf(schema === "public" ? name : `${schema} ${name}`),
      columns: columns.map((column) => ({ ...column, key: keyOf(column.name) })),
    };
  });
}

function columnCode({ name, type, values, notNull, primaryKey }: Column, use: (builder: string) => string): string {
  const called = literal(name);
  const item = type.replace(/\[\]$/, "");
  const [pattern, builder = "", options] = BUILDERS.find(([each]) => each.test(item)) ?? [];
  const rule = primaryKey ? ".primaryKey()" : notNull ? ".notNull()" : "";
  const end = (item === type ? "" : ".array()") + rule;
  if (values?.length) return `${use("text")}(${called}, { enum: [${values.map(literal).join(", ")}] })${end}`;
  if (!pattern) return `${use("other")}(${called}, ${literal(item)})${end}`;
  return `${use(item.replace(pattern, builder))}(${called}${options ? `, { ${item.replace(pattern, options)} }` : ""})${end}`;
}

/** A module's import, and its declarations. It has what a select needs: no defaults, indexes or constraints. */
export function schemaCode(relations: readonly Declared[], exported: boolean): { imports: string; body: string } {
  const used = new Set<string>();
  const use = (builder: string) => {
    used.add(builder);
    return builder;
  };
  const declarations = relations.map(({ schema, name, view, identifier, columns }) => {
    const maker =
      schema === "public"
        ? use(view ? "pgView" : "pgTable")
        : `${use("pgSchema")}(${literal(schema)}).${view ? "view" : "table"}`;
    const lines = columns.map((column) => `  ${column.key}: ${columnCode(column, use)},\n`).join("");
    const made = `${maker}(${literal(name)}, {\n${lines}})${view ? ".existing()" : ""}`;
    return `${exported ? "export " : ""}const ${identifier} = ${made};`;
  });
  const custom = Object.keys(CUSTOM).filter((builder) => used.delete(builder));
  if (custom.length > 0) use("customType");
  return {
    imports: `import { ${[...used].sort().join(", ")} } from "drizzle-orm/pg-core";`,
    body: [...custom.map((builder) => CUSTOM[builder]), ...declarations].join("\n\n"),
  };
}
