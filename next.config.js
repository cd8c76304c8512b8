/** @type {import("next").NextConfig} */
export default {
  distDir: "dist/portal",
  outputFileTracingRoot: import.meta.dirname,
  poweredByHeader: false,
  // `npm run types` checks the portal along with everything else.
  typescript: { ignoreBuildErrors: true, tsconfigPath: "app/tsconfig.json" },
  headers: async () => [
    {
      source: "/:path*",
      headers: [
        { key: "X-Content-Type-Options", value: "nosniff" },
        { key: "X-Frame-Options", value: "DENY" },
        { key: "Referrer-Policy", value: "same-origin" },
      ],
    },
  ],
};
