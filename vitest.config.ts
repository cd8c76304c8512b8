import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: {
    alias: {
      "greenbar/testing": fileURLToPath(new URL("lib/testing/index.ts", import.meta.url)),
      greenbar: fileURLToPath(new URL("lib/index.ts", import.meta.url)),
    },
  },
  test: {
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
