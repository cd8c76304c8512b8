// The command `greenbar render`: writes one report to a file or to standard output.
import { extname } from "node:path";
import { parseAttributes } from "../access/user-rights.ts";
import { Engine } from "../engine/engine.ts";
import type { RenderOptions } from "../engine/render-options.ts";
import { writeToFile, writeToStream } from "../engine/write-output.ts";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import { progressLine } from "./progress-line.ts";

export interface RenderFlags extends Omit<RenderOptions, "format" | "params"> {
  readonly format?: string;
  readonly out?: string;
  readonly param?: readonly string[];
  readonly role?: readonly string[];
  readonly attribute?: readonly string[];
}

function parseParamFlags(pairs: readonly string[]): Record<string, string[]> {
  const params = new Map<string, string[]>();
  for (const pair of pairs) {
    const [, name, value = ""] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (!name)
      throw new GreenbarError(
        "invalid-option",
        msg("cli.param-syntax", "--param takes name=value, not {pair}.", { pair: quote(pair) }),
      );
    params.set(name.trim(), [...(params.get(name.trim()) ?? []), value]);
  }
  return Object.fromEntries(params);
}

export async function renderCommand(
  id: string,
  { out, param = [], role: roles = [], attribute = [], format = extname(out ?? "").slice(1), ...flags }: RenderFlags,
  signal: AbortSignal,
): Promise<void> {
  if (!out)
    throw new GreenbarError("invalid-option", msg("cli.needs-out", "Say where to write, with --out FILE or --out -."));
  if (!format)
    throw new GreenbarError("invalid-option", msg("cli.needs-format", "Say which format to write, with --format."));
  const params = parseParamFlags(param);
  const engine = await Engine.open(".", process.env, console.error);
  const line = progressLine(process.stderr, out === "-" && process.stdout.isTTY);
  try {
    const output = engine.output(id, {
      ...flags,
      format,
      params,
      signal,
      onProgress: line.show,
      user: { roles, attributes: parseAttributes(attribute) },
    });
    const writing = out === "-" ? writeToStream(output, process.stdout) : writeToFile(output, out);
    const { warnings } = await writing.finally(line.clear);
    for (const warning of warnings) console.error(`Warning: ${warning}`);
  } finally {
    await engine.close();
  }
}
