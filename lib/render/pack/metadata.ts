// The metadata of a pack: its own, with the warnings of its parts.
import { buildMetadata, type Metadata } from "../metadata.ts";
import type { RenderContext } from "../renderer.ts";

export function buildPackMetadata(context: RenderContext): Metadata {
  const own = buildMetadata(context);
  const { parts = [] } = context;
  const warnings = parts.flatMap((part) =>
    buildMetadata(part).warnings.map((warning) => `${part.run.design.title}: ${warning}`),
  );
  return { ...own, limited: parts.some(({ run }) => run.limited), warnings: [...own.warnings, ...warnings] };
}
