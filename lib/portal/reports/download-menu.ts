// Lists the formats in which a report's page offers it for download.

import type { Report } from "../../define/report.ts";
import type { PreparedRequest } from "../../engine/prepare-request.ts";
import { rendersPacks } from "../../render/pack/formats.ts";
import type { Renderer } from "../../render/renderer.ts";

/** An entry of the download menu. `query` holds the format's own options. */
export interface Download {
  readonly format: string;
  readonly label: string;
  readonly query: string;
}

/** Those that can make a file of a report. */
export function listRenderers(report: Report, renderers: readonly Renderer[]): readonly Renderer[] {
  return report.pack ? renderers.filter(rendersPacks) : renderers;
}

export function listDownloads({ report, conventions }: PreparedRequest, renderers: readonly Renderer[]): Download[] {
  const downloads: Download[] = [];
  for (const { format, label, settingsForLocale } of listRenderers(report, renderers)) {
    const localeOptions = Object.entries(settingsForLocale?.(conventions.locale) ?? {});
    const query = new URLSearchParams(localeOptions.map(([name, value]) => [`_${name}`, String(value)]));
    if (label) downloads.push({ format, label, query: String(query) });
  }
  if (report.groups[0]?.burst) downloads.push({ format: "pdf", label: "ZIP", query: "_burst=true" });
  return downloads;
}
