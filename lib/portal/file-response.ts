import type { Output } from "../project/engine.ts";
import { failureOf } from "./problem.ts";

/** This much is made before the status is sent, so that most failures can still be answered as failures. */
const HELD_BACK = 1024 * 1024;

function disposition(fileName: string): string {
  const encoded = encodeURIComponent(fileName).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
  return `attachment; filename="${fileName.replace(/[^\w. -]/g, "_")}"; filename*=UTF-8''${encoded}`;
}

/** A failure after the start breaks the connection off, so that half a file never passes for a whole one. */
export async function fileResponse({ body, contentType, fileName }: Output, signal: AbortSignal): Promise<Response> {
  const headers = {
    "content-type": contentType,
    "content-disposition": disposition(fileName),
    "cache-control": "no-store",
    "content-security-policy": "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:",
  };
  const first: Uint8Array[] = [];
  for (let length = 0; length < HELD_BACK; ) {
    const next = await body.next();
    if (next.done)
      return new Response(Buffer.concat(first), { headers: { ...headers, "content-length": String(length) } });
    first.push(next.value);
    length += next.value.length;
  }
  const abandon = () => void body.return(undefined as never);
  if (signal.aborted) abandon();
  signal.addEventListener("abort", abandon);
  const stream = new ReadableStream<Uint8Array>({
    start: (controller) => controller.enqueue(Buffer.concat(first)),
    async pull(controller) {
      try {
        const next = await body.next();
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      } catch (error) {
        controller.error(new Error(signal.aborted ? "The client went away." : failureOf(error).detail));
      }
    },
    cancel: abandon,
  });
  return new Response(stream, { headers });
}
