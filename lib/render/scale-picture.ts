// Scales a photograph down to the pixels that print needs at the size it is drawn.
import { type Picture, POINTS_PER_PIXEL } from "../define/picture.ts";

export const PRINT_PIXELS_PER_POINT: number = 300 / 72;
const MAX_CACHED_BYTES = 32 * 2 ** 20;

/** The formats that have pixels. Each is written as it was read, so transparency stays and only JPEG is lossy. */
const ENCODINGS = {
  "image/jpeg": { format: "jpeg", options: { quality: 88, chromaSubsampling: "4:4:4" } },
  "image/png": { format: "png", options: { adaptiveFiltering: true } },
  "image/gif": { format: "gif", options: { effort: 1 } },
  "image/webp": { format: "webp", options: { lossless: true, effort: 0 } },
} as const;

type Encoding = (typeof ENCODINGS)[keyof typeof ENCODINGS];

/** A picture at one size. */
export interface ScaledPicture {
  /** Names the content and its size. */
  readonly fileName: string;
  /** In the picture's own format. */
  load(): Promise<Uint8Array>;
}

/** By file name, the least recently used first. A logo or a background is asked for by every chunk and every run. */
const cache = new Map<string, Uint8Array>();
let cachedBytes = 0;
/** Pictures are decoded one after another, so that memory holds the pixels of one at most. */
let queue: Promise<unknown> = Promise.resolve();

function recall(fileName: string): Uint8Array | undefined {
  const bytes = cache.get(fileName);
  if (!bytes) return undefined;
  cache.delete(fileName);
  cache.set(fileName, bytes);
  return bytes;
}

function remember(fileName: string, bytes: Uint8Array): void {
  cache.set(fileName, bytes);
  cachedBytes += bytes.length;
  for (const [name, { length }] of cache) {
    if (cachedBytes <= MAX_CACHED_BYTES) return;
    cache.delete(name);
    cachedBytes -= length;
  }
}

/** Sharp works on a thread of its own. It converts an embedded colour profile to sRGB, and drops the metadata. */
async function resize(bytes: Uint8Array, width: number, height: number, encoding: Encoding): Promise<Uint8Array> {
  const { default: sharp } = await import("sharp");
  const scaled = await sharp(bytes, { autoOrient: true })
    .resize(width, height, { fit: "fill" })
    .toFormat(encoding.format, encoding.options)
    .toBuffer()
    // Typst reads some flawed files that sharp refuses, and reports those that it cannot read either.
    .catch(() => bytes);
  // Line art can grow when it is smoothed. A PDF cannot hold WebP as it is, so there only the pixels count.
  return scaled.length < bytes.length || encoding.format === "webp" ? scaled : bytes;
}

/** `drawn` is a width and a height in points. Vectors, and pictures that have no pixels to spare, stay as they are. */
export function scalePicture(picture: Picture, drawn: readonly [number, number]): ScaledPicture {
  const encoding: Encoding | undefined = ENCODINGS[picture.mediaType as keyof typeof ENCODINGS];
  const ownWidth = Math.round(picture.width / POINTS_PER_PIXEL);
  const ownHeight = Math.round(picture.height / POINTS_PER_PIXEL);
  const needed = (points: number) => Math.max(1, Math.ceil(points * PRINT_PIXELS_PER_POINT));
  const width = Math.min(ownWidth, needed(drawn[0]));
  const height = Math.min(ownHeight, needed(drawn[1]));
  if (!encoding || (width === ownWidth && height === ownHeight))
    return { fileName: picture.fileName, load: async () => picture.bytes };

  const fileName = `${width}x${height}-${picture.fileName}`;
  async function scaleOnce(chosen: Encoding): Promise<Uint8Array> {
    // Another run may have scaled it while this one waited.
    const known = recall(fileName);
    if (known) return known;
    const bytes = await resize(picture.bytes, width, height, chosen);
    remember(fileName, bytes);
    return bytes;
  }
  return {
    fileName,
    async load() {
      const known = recall(fileName);
      if (known) return known;
      const scaling = queue.then(() => scaleOnce(encoding));
      // A failure goes to this caller, and must not stop those after it.
      queue = scaling.catch(() => undefined);
      return scaling;
    },
  };
}
