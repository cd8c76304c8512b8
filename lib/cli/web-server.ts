// The portal's HTTP server. It holds requests until it has a handler, and lets them end before it stops.

import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { constants } from "node:zlib";
import compression from "compression";
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";

const DEFAULT_PORT = 3000;
const MAX_PORTS_SKIPPED = 100;
/** A list of ten thousand values must fit into a URL. */
const MAX_HEADER_BYTES = 256 * 1024;

/** Next.js would compress at a level that takes longer than making a CSV file does, to save a tenth more. */
const compress = compression({
  level: 2,
  chunkSize: 128 * 1024,
  brotli: { params: { [constants.BROTLI_PARAM_QUALITY]: 3 } },
}) as (...request: [...Parameters<RequestListener>, next: () => void]) => void;

export class WebServer {
  readonly #server: Server;
  #activeRequests = 0;
  serve: (handler: RequestListener) => void = () => undefined;

  /** `prepare` sees each request first. */
  constructor(prepare: RequestListener) {
    const handler = new Promise<RequestListener>((resolve) => {
      this.serve = resolve;
    });
    this.#server = createServer({ maxHeaderSize: MAX_HEADER_BYTES }, (request, response) => {
      this.#activeRequests++;
      response.on("close", () => this.#activeRequests--);
      prepare(request, response);
      handler.then((handle) => compress(request, response, () => handle(request, response)));
    });
    // Longer than a proxy's, which would otherwise send a request down a connection that is just being closed.
    this.#server.keepAliveTimeout = 75_000;
  }

  /** Without a port of the user's choosing, it takes the first free one from the default port up. */
  async listen({ port, host }: { port?: number; host: string }): Promise<{ address: string; port: number }> {
    for (let candidate = port ?? DEFAULT_PORT; ; candidate++) {
      try {
        await once(this.#server.listen(candidate, host), "listening");
        const boundPort = (this.#server.address() as AddressInfo).port;
        const urlHost = isIPv6(host) ? `[${host}]` : host;
        return { address: `http://${urlHost}:${boundPort}`, port: boundPort };
      } catch (cause) {
        const { code } = cause as NodeJS.ErrnoException;
        if (code === "EADDRINUSE" && port === undefined && candidate < DEFAULT_PORT + MAX_PORTS_SKIPPED) continue;
        const reason = code === "EADDRINUSE" ? "another program is using it. Choose another with --port" : code;
        throw new GreenbarError(
          "invalid-option",
          msg("server.cannot-listen", "Port {candidate} on {host} cannot be opened: {reason}.", {
            candidate,
            host,
            reason: String(reason),
          }),
          { cause },
        );
      }
    }
  }

  /** Takes no new connections, and gives the requests under way some time to end. */
  async drain(seconds: number): Promise<void> {
    this.#server.close();
    const deadline = Date.now() + seconds * 1000;
    while (this.#activeRequests > 0 && Date.now() < deadline) await sleep(20);
    this.#server.closeAllConnections();
  }
}
