// Checks a project's config, fills in its defaults, and gathers the renderers and hooks of the project and its plugins.
import type { InferOutput } from "valibot";
import type { Diagnostics } from "../define/diagnostics.ts";
import { quote } from "../errors/hints.ts";
import { adaptCustomRenderer } from "../render/custom-adapter.ts";
import { docx } from "../render/docx/docx.ts";
import type { Renderer } from "../render/renderer.ts";
import { BUILT_IN_RENDERERS } from "../render/renderers.ts";
import type { Config } from "./config.ts";
import { configSchema } from "./config-schema.ts";
import { type Extensions, type Hooks, pluginSchema } from "./extensions-schema.ts";

/** The config's own options, with everything decided. */
export interface ResolvedConfig extends Omit<InferOutput<typeof configSchema>, "plugins" | keyof Extensions> {
  readonly renderers: readonly Renderer[];
  readonly hooks: readonly Hooks[];
}

export function resolveConfig(config: Config, diagnostics: Diagnostics): ResolvedConfig {
  const options = diagnostics.parseOptions(configSchema, config);
  const renderers = [...BUILT_IN_RENDERERS];
  const hooks: Hooks[] = [];

  // The author's own objects are kept, rather than the parsed copies, because their methods may use `this`.
  function addExtensions(written: Extensions, parsed: Extensions, at: Diagnostics): void {
    if (written.hooks) hooks.push(written.hooks);
    const areRenderersSound = parsed.renderers !== undefined;
    if (!areRenderersSound) return;
    for (const custom of written.renderers ?? []) {
      // A project that makes its own Word files keeps doing so.
      if (custom.format === docx.format && renderers.includes(docx)) renderers.splice(renderers.indexOf(docx), 1);
      const isTaken = renderers.some(({ format }) => format === custom.format);
      if (isTaken) at.at("renderers").fault(`the format ${quote(custom.format)} is there already.`);
      else renderers.push(adaptCustomRenderer(custom));
    }
  }

  for (const plugin of options.plugins) {
    const at = diagnostics.at(`plugins > ${plugin.name}`);
    addExtensions(plugin, at.parseOptions(pluginSchema, plugin), at);
  }
  addExtensions(config, options, diagnostics);

  return {
    name: options.name,
    themes: options.themes,
    sources: options.sources,
    demo: options.demo,
    demoUsers: options.demoUsers,
    auditDays: options.auditDays,
    trustedProxies: options.trustedProxies,
    embedOrigins: options.embedOrigins,
    providers: options.providers,
    transaction: options.transaction,
    cacheSize: options.cacheSize,
    jobs: options.jobs,
    mailFrom: options.mailFrom,
    thresholds: options.thresholds,
    renderers,
    hooks,
  };
}
