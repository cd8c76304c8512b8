#!/usr/bin/env node
import { existsSync } from "node:fs";

// React and Next.js choose their builds as they load, so this comes before Greenbar is imported.
process.env.NODE_ENV = "production";
process.env.NEXT_TELEMETRY_DISABLED = "1";

const entry = new URL("../dist/lib/cli/main.js", import.meta.url);
if (!existsSync(entry)) {
  console.error(
    "This copy of Greenbar has not been built. In a clone, run `npm run setup`. " +
      "An install from git needs its scripts allowed; a tarball from `npm pack` needs none.",
  );
  process.exit(1);
}

const { main } = await import(entry.href);
const code = await main(process.argv);
// A report's module may hold a timer or a socket open, which must not keep the command from ending.
process.stdout.write("", () => process.exit(code));
