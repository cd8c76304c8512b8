// Compiles the engine and builds the portal into dist/, unless they are up to date.
import "./build-engine.js";
import { BUILD_SETTINGS, run, unlessDone } from "./steps.js";

unlessDone("dist/portal.stamp", ["app", "lib", "public", "next.config.mjs", ...BUILD_SETTINGS], () => {
  console.error("Building the portal…");
  // Turbopack links to packages by paths that do not survive being installed elsewhere.
  run(process.execPath, ["node_modules/next/dist/bin/next", "build", "--webpack"], { NEXT_TELEMETRY_DISABLED: "1" });
});
