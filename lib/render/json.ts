// The JSON format: a run's parameters, records, nested groups and variables, written piece by piece in flat memory.

import { replay } from "../compute/replay.ts";
import type { Run } from "../compute/run.ts";
import type { TreeLine } from "../compute/run-builder.ts";
import type { RunRow } from "../compute/run-row.ts";
import { Variables } from "../compute/variables.ts";
import { parameterDatum } from "../layout/parameter-values.ts";
import { layoutSheet } from "../layout/sheet.ts";
import { type Datum, isScalar } from "../value/datum.ts";
import { jsonText } from "../value/plain.ts";
import { describeBand } from "./describe-band.ts";
import { buildMetadata } from "./metadata.ts";
import { inBatches, type RenderContext, type Renderer } from "./renderer.ts";

const stringifyRecord = (entries: readonly (readonly [string, Datum])[]) => jsonText({ kind: "record", entries });

function stringifyVariables(
  { run, problems }: RenderContext,
  runRow: RunRow | undefined,
  readMeasure: (measure: number) => Datum,
): string {
  const variables = new Variables(run, runRow, readMeasure);
  const read = (name: string, index: number) => {
    try {
      return variables.datum(index);
    } catch (error) {
      problems.fail(`${run.design.report.id} > variables > "${name}"`, runRow?.index, error);
      return null;
    }
  };
  return stringifyRecord(run.design.variables.map(({ name }, index) => [name, read(name, index)]));
}

function* writeRecords({ fields, rows }: Run): Generator<string> {
  const keys = fields.map(({ name }, index) => `${index === 0 ? "{" : ","}${JSON.stringify(name)}:`);
  let separator = "\n";
  for (const row of rows) {
    const members = fields.reduce((text, field, index) => text + keys[index] + jsonText(field.datum(row[index])), "");
    yield `${separator}${members}}`;
    separator = ",\n";
  }
}

function* writeGroups(context: RenderContext): Generator<string> {
  const { run } = context;
  const names = run.design.report.groups.map(({ name }) => JSON.stringify(name));
  if (names.length === 0) return;
  let open = 0;
  for (const { level, before } of replay(run)) {
    // A break at `level` closes the groups from that level inwards, and opens new ones.
    let text = level < open ? `${"]}".repeat(open - level)},` : "";
    for (const [index, { key, count, totals }] of before.groups.slice(level).entries()) {
      const runRow = count > 0 ? before.runRow : undefined;
      const aggregates = stringifyVariables(context, runRow, (measure) => totals[measure] ?? null);
      const keyMembers = isScalar(key) && key.others ? '"key":null,"others":true' : `"key":${jsonText(key)}`;
      text += `\n{"name":${names[level + index]},${keyMembers},"count":${count},"aggregates":${aggregates},"groups":[`;
    }
    open = before.groups.length;
    yield text;
  }
  yield "]}".repeat(open);
}

function* writeTree(context: RenderContext, lines: readonly TreeLine[]): Generator<string> {
  for (const { index, id = null, label, depth, totals } of lines) {
    const name = label === undefined ? `"id":${jsonText(id)}` : `"label":${JSON.stringify(label)}`;
    const aggregates = stringifyVariables(context, undefined, (measure) => totals[measure] ?? null);
    yield `${index === 0 ? "" : ","}\n{${name},"depth":${depth},"aggregates":${aggregates}}`;
  }
}

function* writeBands(context: RenderContext): Generator<string> {
  let separator = "\n";
  for (const band of layoutSheet(context)) {
    if (band) {
      yield separator + JSON.stringify(describeBand(band, context.run));
      separator = ",\n";
    } else {
      // No band yet. The empty piece lets other requests have a turn.
      yield "";
    }
  }
}

/** The opening brace, and the members that a report and a pack both begin with. */
export function stringifyOpening({ design, parameters }: Run): string {
  const params = parameters.resolved.map((resolved) => [resolved.parameter.name, parameterDatum(resolved)] as const);
  const report = JSON.stringify({ id: design.report.id, title: design.title });
  return `{"report":${report},\n"params":${stringifyRecord(params)}`;
}

function* writeDocument(context: RenderContext): Generator<string> {
  const { run } = context;
  yield `${stringifyOpening(run)},\n"records":[`;
  yield* writeRecords(run);
  yield '],\n"groups":[';
  yield* writeGroups(context);
  if (run.treeLines) {
    yield '],\n"tree":[';
    yield* writeTree(context, run.treeLines);
  }
  const variables = stringifyVariables(context, run.lastRow, (measure) =>
    run.accumulator.result(run.finalStates, measure),
  );
  yield `],\n"variables":${variables},\n`;
  if (context.settings.bands) {
    yield '"bands":[';
    yield* writeBands(context);
    yield "],\n";
  }
  context.problems.throwIfCollected();
  yield `"metadata":${JSON.stringify(buildMetadata(context))}}\n`;
}

export const json: Renderer = {
  format: "json",
  label: "JSON",
  contentType: "application/json; charset=utf-8",
  settings: ["bands"],
  render: (context) => inBatches(writeDocument(context), context),
};
