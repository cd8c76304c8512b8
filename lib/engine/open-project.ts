// The public `openProject` and `render`, with which other programs run a project's reports without a portal.
import type { Writable } from "node:stream";
import { checkTags } from "../define/cache-tags.ts";
import type { Metadata } from "../render/metadata.ts";
import type { OutputBody } from "./output-service.ts";
import type { RenderOptions } from "./render-options.ts";

export interface ProjectOptions {
  /** The folder that holds `reports/`. Default: the current one. */
  directory?: string;
  /** Used in place of `process.env`. The folder's `.env` fills in what it lacks. */
  env?: Readonly<Record<string, string | undefined>>;
}

/** What `render` tells of the output that it made. */
export interface Rendered {
  /** The media type, for a `Content-Type` header. */
  readonly contentType: string;
  /** The name that the portal would give the download, with its extension. */
  readonly fileName: string;
  /** Its counts, warnings and timings. */
  readonly metadata: Metadata;
}

interface Destination {
  /** The path of a file, or a stream, to write the output to. Without it, the output is returned as `bytes`. */
  out: string | Writable;
}

interface WithBytes {
  /** The whole output. For a large one, give `out` instead. */
  readonly bytes: Buffer;
}

export interface Render<Extra = unknown> {
  /** Writes to a file or a stream, in flat memory. A file appears only once it is whole; a stream is left open. */
  (id: string, options: RenderOptions & Extra & Destination): Promise<Rendered>;
  /** Returns the whole output. */
  (id: string, options: RenderOptions & Extra): Promise<Rendered & WithBytes>;
}

/** An open project, which keeps connections and typesetters ready between reports. */
export interface Project {
  /** Runs the report with an id, which is its file's name, and makes one output of it. */
  readonly render: Render;
  /** Drops what this process has cached for reports with any of these tags. */
  invalidate(tags: readonly string[]): Promise<void>;
  /** Ends its connections and typesetters, so that the process can exit. */
  close(): Promise<void>;
}

async function readIntoBuffer(body: OutputBody): Promise<{ metadata: Metadata; bytes: Buffer }> {
  const chunks: Uint8Array[] = [];
  let next = await body.next();
  while (!next.done) {
    chunks.push(next.value);
    next = await body.next();
  }
  return { metadata: next.value, bytes: Buffer.concat(chunks) };
}

/** Loads a project, to render many reports without a portal. Close it when you are done. */
export async function openProject({ directory = ".", env = process.env }: ProjectOptions = {}): Promise<Project> {
  // Loaded only now, because every report imports this package and most never render one.
  const { Engine } = await import("./engine.ts");
  const { writeToFile, writeToStream } = await import("./write-output.ts");
  const engine = await Engine.open(directory, env);
  const render = async (id: string, { out, ...options }: RenderOptions & { out?: string | Writable }) => {
    const output = engine.output(id, options);
    const { contentType, fileName, body } = output;
    if (out === undefined) {
      const { metadata, bytes } = await readIntoBuffer(body);
      return { contentType, fileName, metadata, bytes };
    }
    const metadata = typeof out === "string" ? await writeToFile(output, out) : await writeToStream(output, out);
    return { contentType, fileName, metadata };
  };
  return {
    render: render as Render,
    invalidate: async (tags) => engine.tags.invalidate(checkTags(tags)),
    close: () => engine.close(),
  };
}

/** Opens a project, renders one report, and closes it again. */
export const render = (async (id: string, { directory, env, ...options }: RenderOptions & ProjectOptions) => {
  const project = await openProject({ directory, env });
  try {
    return await project.render(id, options);
  } finally {
    await project.close();
  }
}) as Render<ProjectOptions>;
