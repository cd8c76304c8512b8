#!/usr/bin/env node
// React and Next.js choose their builds as they load, so this comes before any import.
process.env.NODE_ENV = "production";
process.env.NEXT_TELEMETRY_DISABLED = "1";

const { main } = await import("../dist/lib/cli/main.js");
const code = await main(process.argv);
// A report's module may hold a timer or a socket open, which must not keep the command from ending.
process.stdout.write("", () => process.exit(code));
