// Bursting: splits a run into one part for each outermost group, so that each gets a file of its own.

import { PassThrough, type Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { ZipFile } from "yazl";
import type { Recording, Run, RunRequest } from "../compute/run.ts";
import { runRecorded } from "../compute/run.ts";
import type { GroupTotals } from "../compute/run-builder.ts";
import type { Report } from "../define/report.ts";
import { invalidOptionError } from "../errors/greenbar-error.ts";
import { quote } from "../errors/hints.ts";
import { msg } from "../errors/message.ts";
import { shorten } from "../format/text.ts";
import { formatGroupLabel } from "../layout/outline.ts";
import { buildMetadata } from "../render/metadata.ts";
import type { OutputBody } from "./output-service.ts";
import type { PreparedRequest } from "./prepare-request.ts";

/** One outermost group of a run that is burst. */
export interface BurstPart {
  readonly group: GroupTotals;
  readonly label: string;
}

/** The burst option of the report's outermost group. Throws if it has none. */
export function requireBurstOptions({ id, groups }: Report): NonNullable<Report["groups"][number]["burst"]> {
  if (groups[0]?.burst) return groups[0].burst;
  throw invalidOptionError(
    msg("burst.not-defined", "The report {id} cannot be burst: its outermost group has no burst option.", {
      id: quote(id),
    }),
  );
}

export function* splitIntoParts(run: Run): Generator<BurstPart> {
  for (const group of run.groups[0] ?? []) {
    if (group.count > 0) yield { group, label: formatGroupLabel(run, group, 0) };
  }
}

/** Replays one part's rows as a run of its own. It shows no list parameters, which may name other recipients. */
export function runBurstPart(
  { report, parameters, ...prepared }: PreparedRequest,
  request: Pick<RunRequest, "source" | "trace" | "now">,
  rows: Recording,
): Promise<Run> {
  const resolved = parameters.resolved.map((each) => (each.parameter.list ? { ...each, parsedValues: [] } : each));
  return runRecorded(report, { ...prepared, ...request, parameters: { ...parameters, resolved } }, [rows]);
}

/** Windows reserves these names for devices. An empty name matches too, since it would make a hidden file. */
const RESERVED_NAME = /^(con|prn|aux|nul|com\d|lpt\d)?(\.|$)/i;
const MAX_NAME_LENGTH = 60;
const MAX_WARNINGS = 1000;

/** A file name that every system accepts, and that cannot lead out of its folder. */
export function safeFileName(label: string, extension: string): string {
  const cleaned = label.replace(/[\\/:*?"<>|\p{Cc}\p{Cf}]+/gu, " ").replace(/\s+/g, " ");
  const name = shorten(cleaned, MAX_NAME_LENGTH, "").replace(/^[. ]+|[. ]+$/g, "");
  const prefix = RESERVED_NAME.test(name) ? "_" : "";
  return `${prefix}${name}.${extension}`;
}

/** Numbers a name that is taken, as in `Alpha (2).pdf`. `taken` is in lower case, as some file systems ignore case. */
function uniqueFileName(wanted: string, taken: ReadonlySet<string>): string {
  let name = wanted;
  for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = wanted.replace(/(\.[^.]*)$/, ` (${copy})$1`);
  return name;
}

/** A ZIP with a file for each part. The files are made one at a time, as fast as the ZIP is read. */
export async function* zipBurst(run: Run, extension: string, renderPart: (part: BurstPart) => OutputBody): OutputBody {
  const zip = new ZipFile();
  const controller = new AbortController();
  const started = performance.now();
  const output = zip.outputStream as Readable;
  const taken = new Set<string>();
  const warnings = new Set<string>();
  let pages: number | undefined;
  async function addFiles(): Promise<void> {
    for (const part of splitIntoParts(run)) {
      const name = uniqueFileName(safeFileName(part.label, extension), taken);
      taken.add(name.toLowerCase());
      const entry = new PassThrough();
      zip.addReadStream(entry, name, { mtime: run.now, forceDosTimestamp: true, compressionLevel: 3 });
      async function* chunks() {
        const metadata = yield* renderPart(part);
        if (metadata.pages) pages = (pages ?? 0) + metadata.pages;
        for (const warning of metadata.warnings.slice(0, MAX_WARNINGS - warnings.size)) warnings.add(warning);
      }
      await pipeline(chunks, entry, { signal: controller.signal });
    }
    zip.end();
  }
  zip.on("error", (error) => output.destroy(error));
  const adding = addFiles().catch((error) => output.destroy(error));
  try {
    yield* output;
  } finally {
    controller.abort();
    await adding;
  }
  return buildMetadata({ run, pages, started, problems: { warnings: [...warnings] } });
}
