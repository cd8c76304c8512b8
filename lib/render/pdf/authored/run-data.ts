// The run as a template reads it: the JSON output, and under `formatted` the same values as a reader sees them.

import { emptyPosition, type RowPosition, replay } from "../../../compute/replay.ts";
import type { RunRow } from "../../../compute/run-row.ts";
import { Variables } from "../../../compute/variables.ts";
import { type FormatSource, type Formatter, getFormatter, NO_FORMAT } from "../../../format/formatter.ts";
import { Evaluator } from "../../../layout/evaluator.ts";
import { formatParameter } from "../../../layout/parameter-values.ts";
import type { Datum } from "../../../value/datum.ts";
import { json } from "../../json.ts";
import type { RenderContext } from "../../renderer.ts";

const MASKED_TEXT = "•••";

interface FormattedGroup {
  readonly key: string;
  readonly aggregates: object;
  readonly groups: FormattedGroup[];
}

class RunFormatter {
  readonly #context: RenderContext;
  readonly #plain: Formatter;

  constructor(context: RenderContext) {
    this.#context = context;
    this.#plain = getFormatter(NO_FORMAT, context.run.design.conventions);
  }

  #at(position: RowPosition): Evaluator {
    const { run } = this.#context;
    return new Evaluator(run, position);
  }

  #formatter(name: string): Formatter {
    return this.#context.run.design.templateFormats?.formatters.get(name) ?? this.#plain;
  }

  /** Related rows keep their shape. Every other value becomes a text. */
  #value(name: string, datum: Datum, source: FormatSource): unknown {
    if (datum?.kind === "record")
      return Object.fromEntries(datum.entries.map(([key, item]) => [key, this.#value(`${name}.${key}`, item, source)]));
    if (datum?.kind === "list") return datum.items.map((item) => this.#value(name, item, source));
    return this.#formatter(name)(datum, source).text;
  }

  #attempt(name: string, runRow: RunRow | undefined, format: () => unknown): [string, unknown] {
    try {
      return [name, format()];
    } catch (error) {
      const { problems, run } = this.#context;
      problems.fail(`${run.design.report.id} > typst > "${name}"`, runRow?.index, error);
      return [name, ""];
    }
  }

  #record(position: RowPosition): object {
    const { fields, design } = this.#context.run;
    const { runRow } = position;
    const source = this.#at(position);
    const entries = fields.map(({ name }, index) =>
      this.#attempt(name, runRow, () => {
        const datum = runRow?.datum(index) ?? null;
        return datum === null && design.templateFormats?.masked.has(name)
          ? MASKED_TEXT
          : this.#value(name, datum, source);
      }),
    );
    return Object.fromEntries(entries);
  }

  #variables(runRow: RunRow | undefined, readMeasure: (measure: number) => Datum): object {
    const { run } = this.#context;
    const variables = new Variables(run, runRow, readMeasure);
    const source = this.#at({ ...emptyPosition(run), runRow });
    const entries = run.design.variables.map(({ name }, index) =>
      this.#attempt(name, runRow, () => this.#value(name, variables.datum(index), source)),
    );
    return Object.fromEntries(entries);
  }

  #group(position: RowPosition, level: number): FormattedGroup {
    const { key = null, count = 0, totals = [] } = position.groups[level] ?? {};
    const shown = this.#context.run.design.keys[level];
    const text = (shown?.formatter ?? this.#plain)(key, this.#at(position)).text;
    return {
      key: text || ((key === null ? shown?.ifNull : shown?.ifEmpty) ?? ""),
      aggregates: this.#variables(count > 0 ? position.runRow : undefined, (measure) => totals[measure] ?? null),
      groups: [],
    };
  }

  #params(): object {
    const { run } = this.#context;
    const evaluator = this.#at(emptyPosition(run));
    const entries = run.parameters.resolved.map((resolved) => {
      const { name } = resolved.parameter;
      return this.#attempt(name, undefined, () => formatParameter(resolved, this.#formatter(name), evaluator));
    });
    return Object.fromEntries(entries);
  }

  async format(): Promise<object> {
    const context = this.#context;
    const { run } = context;
    const records: object[] = [];
    const groups: FormattedGroup[] = [];
    // For each level, the list that its groups are being added to.
    const lists = [groups];
    for (const { level, hasRow, before } of replay(run)) {
      for (let depth = level; depth < before.groups.length; depth++) {
        const group = this.#group(before, depth);
        lists[depth]?.push(group);
        lists[depth + 1] = group.groups;
      }
      if (hasRow) records.push(this.#record(before));
      if (context.shouldYield()) await context.yieldNow();
    }
    const tree =
      run.treeLines &&
      Array.from(run.treeLines, ({ totals }) => ({
        aggregates: this.#variables(undefined, (measure) => totals[measure] ?? null),
      }));
    const variables = this.#variables(run.lastRow, (measure) => run.accumulator.result(run.finalStates, measure));
    return { params: this.#params(), records, groups, tree, variables };
  }
}

export async function describeRun(context: RenderContext): Promise<string> {
  const formatted = await new RunFormatter(context).format();
  let text = "";
  for await (const piece of json.render({ ...context, settings: {} })) text += piece;
  // The output is not parsed, so that the numbers in a `json` column keep all their digits.
  return `${text.trimEnd().slice(0, -1)},\n"formatted":${JSON.stringify(formatted)}}\n`;
}
