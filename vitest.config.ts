import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import "./scripts/build-engine.js";

const BUILT = fileURLToPath(new URL("dist/lib", import.meta.url));

export default defineConfig({
  // Tests name the sources and get their build. Node then loads it once, and runs it much faster than Vite's modules.
  resolve: {
    alias: [
      { find: "greenbar/testing", replacement: `${BUILT}/testing/index.js` },
      { find: /^greenbar$/, replacement: `${BUILT}/index.js` },
      { find: /^(?:\.\.\/)+lib\/(.+)\.tsx?$/, replacement: `${BUILT}/$1.js` },
    ],
  },
  test: {
    server: { deps: { external: [/\/dist\/lib\//] } },
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    isolate: false,
    setupFiles: "test/support/fresh-modules.ts",
    // Nothing may depend on the machine's own zone or locale, so the tests run in odd ones.
    env: { TZ: "Pacific/Chatham", LANG: "tr_TR.UTF-8", LC_ALL: "tr_TR.UTF-8" },
  },
});
