// Compiles lib/ into dist/lib, unless that is up to date.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { BUILD_SETTINGS, root, run, unlessDone } from "./steps.js";

unlessDone("dist/lib.stamp", ["lib", ...BUILD_SETTINGS], () => {
  console.error("Building the engine…");
  rmSync(join(root, "dist/lib"), { recursive: true, force: true });
  run(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"]);
});
