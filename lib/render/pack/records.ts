// A pack as JSON and as CSV: what each part gives alone, one after another.
import { csv } from "../csv.ts";
import { json, stringifyOpening } from "../json.ts";
import type { RenderContext } from "../renderer.ts";
import { buildPackMetadata } from "./metadata.ts";

export async function* renderPackJson(context: RenderContext): AsyncGenerator<string | Uint8Array> {
  yield `${stringifyOpening(context.run)},\n"parts":[\n`;
  for (const [index, part] of (context.parts ?? []).entries()) {
    if (index > 0) yield ",";
    yield* json.render(part);
  }
  yield `],\n"metadata":${JSON.stringify(buildPackMetadata(context))}}\n`;
}

/** Each part has its own header, and an empty line stands between two parts. */
export async function* renderPackCsv({ parts = [], settings }: RenderContext): AsyncGenerator<string | Uint8Array> {
  for (const [index, part] of parts.entries()) {
    if (index > 0) yield "\r\n";
    yield* csv.render({ ...part, settings: { ...settings, bom: settings.bom && index === 0 } });
  }
}
