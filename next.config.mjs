/** @type {import("next").NextConfig} */
export default {
  distDir: "dist/portal",
  outputFileTracingRoot: import.meta.dirname,
  // lib/cli/web-server.ts does that.
  compress: false,
  poweredByHeader: false,
  // `npm run types` checks the portal along with everything else.
  typescript: { ignoreBuildErrors: true, tsconfigPath: "app/tsconfig.json" },
};
