import { defineConfig } from "drizzle-kit";

export default defineConfig({ dialect: "postgresql", schema: "lib/access/schema.ts", out: "drizzle" });
