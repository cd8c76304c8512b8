import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { createRequire } from "node:module";
import { type AddressInfo, isIPv6 } from "node:net";
import { DEFAULT_SOURCE } from "../define/report.ts";
import { GreenbarError, messageOf } from "../errors.ts";
import { PACKAGE_ROOT } from "../package-root.ts";
import { PORTAL } from "../portal/bridge.ts";
import { secure } from "../portal/headers.ts";
import { Portal } from "../portal/portal.ts";
import { Engine } from "../project/engine.ts";

export interface StartFlags {
  readonly port?: number;
  readonly host: string;
}

const USUAL_PORT = 3000;
const HOUR = 3_600_000;

/** Without a port of the user's choosing, it takes the first free one from the usual port up. */
async function listen(server: Server, { port, host }: StartFlags): Promise<number> {
  for (let candidate = port ?? USUAL_PORT; ; candidate++) {
    try {
      await once(server.listen(candidate, host), "listening");
      return (server.address() as AddressInfo).port;
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      if (code === "EADDRINUSE" && port === undefined && candidate < USUAL_PORT + 100) continue;
      const reason = code === "EADDRINUSE" ? "another program is using it. Choose another with --port" : code;
      throw new GreenbarError("invalid-option", `Port ${candidate} on ${host} cannot be opened: ${reason}.`, { cause });
    }
  }
}

export async function startCommand(flags: StartFlags, stop: AbortSignal): Promise<void> {
  const engine = await Engine.open(".", process.env, console.log);
  const server = createServer();
  try {
    if (engine.databases.isDemo) await engine.databases.source(DEFAULT_SOURCE);
    const store = await engine.databases.store();
    for (const problem of await engine.catalogue.faults()) console.error(problem);

    let ready = (): void => undefined;
    const prepared = new Promise<void>((resolve) => {
      ready = resolve;
    });
    server.on("request", (request, response) => {
      secure(request, response, engine.setup);
      prepared.then(() => app.getRequestHandler()(request, response));
    });
    const port = await listen(server, flags);
    const address = `http://${isIPv6(flags.host) ? `[${flags.host}]` : flags.host}:${port}`;
    const portal = new Portal(engine, store, address);
    Object.assign(globalThis, { [PORTAL]: portal });
    // next-auth reads its address from the environment, and Next.js the one at which it can fetch its own pages.
    Object.assign(process.env, { NEXTAUTH_URL: `${portal.origin}/api/auth`, __NEXT_PRIVATE_ORIGIN: address });
    await portal.purgeAudit();
    setInterval(() => portal.purgeAudit().catch((error) => console.error(messageOf(error))), HOUR).unref();
    const setup = await portal.signIn.offerSetup();
    const next = createRequire(import.meta.url)("next") as typeof import("next").default;
    const app = next({ dir: PACKAGE_ROOT, dev: false, hostname: flags.host, port });
    await app.prepare();
    ready();

    if (stop.aborted) return;
    if (setup)
      console.log(
        `To create the administrator, open this link, which works once: ${portal.origin}/setup?token=${setup}`,
      );
    console.log(`Greenbar is ready at ${address}`);
    await once(stop, "abort");
  } finally {
    server.close();
    server.closeAllConnections();
    await engine.close();
  }
}
