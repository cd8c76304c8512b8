// `greenbar start` and `greenbar dev`: serves the portal through Next.js, and under `dev` reloads a changed project.

import { once } from "node:events";
import type { RequestListener } from "node:http";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { checkSecret } from "../access/secret-check.ts";
import { isGreenbarError, messageOf } from "../errors/greenbar-error.ts";
import { purgeExpired } from "../jobs/maintenance.ts";
import { PACKAGE_ROOT } from "../paths/package-root.ts";
import { proxyTrust } from "../portal/http/client-address.ts";
import { packUrl } from "../portal/http/packed-query.ts";
import { setClientAddress, setSecurityHeaders } from "../portal/http/security-headers.ts";
import { getPortal, setPortal } from "../portal/instance.ts";
import { createPortal } from "../portal/wiring.ts";
import { openSite, type Site } from "./site.ts";
import { writeDeclarations } from "./types.ts";
import { readFileStates, untilChanged } from "./watch.ts";
import { WebServer } from "./web-server.ts";

interface StartFlags {
  readonly port?: number;
  readonly host: string;
  readonly worker: boolean;
  /** Opens the project anew whenever one of its files changes. */
  readonly dev?: boolean;
}

/** Requests that began before a reload have this long to end. */
const RELOAD_GRACE_MILLISECONDS = 2000;

/** Makes a site the one that the routes serve. */
function publish({ services, startWorker }: Site, address: string, { worker, dev }: StartFlags): void {
  const portal = createPortal(services, address);
  if (dev) portal.development = { edition: Date.now() };
  setPortal(portal);
  // next-auth reads its address from the environment, and Next.js the one at which it can fetch its own pages.
  Object.assign(process.env, { NEXTAUTH_URL: `${portal.origin}/api/auth`, __NEXT_PRIVATE_ORIGIN: address });
  if (worker) startWorker();
}

/** The portal does not wait for it, and works without. */
function refreshDeclarations({ services }: Site, stop: AbortSignal): void {
  writeDeclarations(services.engine, stop).catch((error) => {
    if (!stop.aborted) console.error(`The types of the SQL files were not written: ${messageOf(error)}`);
  });
}

async function startNext(hostname: string, port: number): Promise<RequestListener> {
  const next = createRequire(import.meta.url)("next") as typeof import("next").default;
  const app = next({ dir: PACKAGE_ROOT, dev: false, hostname, port });
  await app.prepare();
  return app.getRequestHandler();
}

export async function startCommand(flags: StartFlags, stop: AbortSignal): Promise<void> {
  // A page holds its cells until it is drawn. V8 would learn from that to allocate all cells in its old space, which is
  // slow to collect, though those of a download are dropped at once.
  setFlagsFromString("--no-allocation-site-pretenuring");
  let site = await openSite();
  const project = () => site.services.engine.project;
  let trust = proxyTrust(project().trustedProxies, project().url);
  const server = new WebServer((request, response) => {
    setClientAddress(request, trust);
    setSecurityHeaders(request, response, project());
    request.url &&= packUrl(request.url);
  });
  const closingSites: Promise<void>[] = [];
  try {
    let state = readFileStates(project());
    const { address, port } = await server.listen(flags);
    await checkSecret(project(), site.services.store, "GREENBAR_EMBED_SECRET");
    await purgeExpired(site.services);
    publish(site, address, flags);
    const setupToken = await getPortal().setupLinks.createToken();
    server.serve(await startNext(flags.host, port));

    if (stop.aborted) return;
    if (setupToken)
      console.log(
        `To create the administrator, open this link, which works once: ${getPortal().origin}/setup?token=${setupToken}`,
      );
    console.log(`Greenbar is ready at ${address}`);
    if (flags.dev) refreshDeclarations(site, stop);
    else await once(stop, "abort");
    while (!stop.aborted) {
      await untilChanged(project(), state, stop);
      if (stop.aborted) break;
      const stateBeforeOpening = readFileStates(project());
      let fresh: Site | undefined;
      try {
        fresh = await openSite();
        publish(fresh, address, flags);
        closingSites.push(site.close(sleep(RELOAD_GRACE_MILLISECONDS)));
        site = fresh;
        trust = proxyTrust(project().trustedProxies, project().url);
        console.log("Reloaded.");
        refreshDeclarations(site, stop);
      } catch (error) {
        // The last good version goes on serving, and its pages show the error.
        await fresh?.close();
        console.error(isGreenbarError(error) ? error.message : error);
        getPortal().development = { edition: Date.now(), fault: messageOf(error) };
      }
      // A file that changed again while the project was being opened is seen at once.
      state = new Map([...readFileStates(project())].map(([path, now]) => [path, stateBeforeOpening.get(path) ?? now]));
    }
    getPortal().stopping = true;
  } finally {
    await Promise.all([site.close(server.drain(project().jobs.stopSeconds)), ...closingSites]);
  }
}
