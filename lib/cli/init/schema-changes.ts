// Says how two versions of a schema file differ, in lines that start with + for new, - for gone and ~ for changed.
import { type DeclaredRelation, findDeclared } from "./parse-schema.ts";

const qualifiedName = ({ schema, name }: DeclaredRelation) => (schema === undefined ? name : `${schema}.${name}`);
const kindOf = ({ view }: DeclaredRelation) => (view ? "view" : "table");
const describe = (relation: DeclaredRelation) =>
  `${kindOf(relation)} ${qualifiedName(relation)} (${relation.identifier})`;

function compareRelation(before: DeclaredRelation, after: DeclaredRelation): string[] {
  const lines = before.view === after.view ? [] : [`~ ${describe(after)}: was a ${kindOf(before)}`];
  const describeColumn = (name: string, key: string) =>
    `column ${qualifiedName(after)}.${name} (${after.identifier}.${key})`;
  for (const { name, key, code } of after.columns) {
    const earlier = before.columns.find((column) => column.name === name);
    if (!earlier) lines.push(`+ ${describeColumn(name, key)}`);
    else if (earlier.code !== code) lines.push(`~ ${describeColumn(name, key)}: was ${earlier.code}, is ${code}`);
  }
  for (const { name, key } of before.columns)
    if (!after.columns.some((column) => column.name === name)) lines.push(`- ${describeColumn(name, key)}`);
  return lines;
}

export function listChanges(before: readonly DeclaredRelation[], after: readonly DeclaredRelation[]): string[] {
  const lines = after.flatMap((relation) => {
    const earlier = findDeclared(before, relation);
    return earlier ? compareRelation(earlier, relation) : [`+ ${describe(relation)}`];
  });
  const gone = before.filter((relation) => !findDeclared(after, relation));
  return [...lines, ...gone.map((relation) => `- ${describe(relation)}`)];
}
