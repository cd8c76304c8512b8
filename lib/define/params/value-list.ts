// Reads and checks the values given for one parameter. A list may have thousands, so both steps yield to other requests.
import { mapSteps, runYielding } from "../../concurrency/steps.ts";
import { checkBounds } from "./bounds.ts";
import { matchOptions } from "./match-options.ts";
import type { Parameter } from "./parameter.ts";
import type { ParseContext } from "./parse-date.ts";
import { type ParameterValue, parseTypedValue } from "./parse-value.ts";
import { splitCell, splitCells } from "./split-list.ts";

/** The texts that were given for a list, with each pasted column divided. An option stays whole, whatever it holds. */
export function listCells(
  { kind }: Parameter,
  typed: readonly string[],
  options: readonly ParameterValue[] = [],
): string[] {
  const divided = new Map(typed.map((text) => [text, splitCells(kind, text)]));
  for (const { text } of options) if (divided.has(text)) divided.set(text, [text]);
  return typed.flatMap((text) => divided.get(text) ?? []);
}

/** The values in a list's cells, each of which may hold several, as `1,2,3` does. */
export async function listItems(
  { kind }: Parameter,
  cells: readonly string[],
  parseContext: ParseContext,
): Promise<string[]> {
  const items = await runYielding(mapSteps(cells, (cell) => splitCell(kind, cell, parseContext)));
  return items.flat();
}

export function parseTypedValues(
  { kind }: Parameter,
  typed: readonly string[],
  parseContext: ParseContext,
): Promise<ParameterValue[]> {
  return runYielding(mapSteps(typed, (text) => parseTypedValue(kind, text, parseContext)));
}

/** The values as the options spell them, each once. Throws for the first that is not allowed. */
export async function checkValues(
  parameter: Parameter,
  values: readonly ParameterValue[],
  options: readonly ParameterValue[] | undefined,
  parseContext: ParseContext,
): Promise<ParameterValue[]> {
  const matched = options ? await runYielding(matchOptions(values, options)) : values;
  await runYielding(mapSteps(matched, (value) => checkBounds(parameter.kind, value, parameter, parseContext)));
  return [...new Map(matched.map((value) => [value.text, value])).values()];
}
