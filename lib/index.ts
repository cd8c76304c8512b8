// What `import … from "greenbar"` gives: all that is needed to write reports and a config, and to render from code.
/// <reference path="../types/sql-files.d.ts" preserve="true" />
export { signEmbedToken } from "./access/embed-token.ts";
export type { Progress } from "./concurrency/progress.ts";
export type { BandSpec as Band } from "./define/api/bands.ts";
export { type ReportBuilder, type ReportOptions, report } from "./define/api/builder.ts";
export { drill } from "./define/api/drill.ts";
export type { Element } from "./define/api/elements.ts";
export { type PackBuilder, pack } from "./define/api/pack.ts";
export { type DateRange, param } from "./define/api/param.ts";
export type { Context, Shape } from "./define/api/shape.ts";
export { expr, related, within } from "./define/api/sql.ts";
export type { SqlFile } from "./define/api/sql-file.ts";
export type { Style, Theme } from "./define/api/style.ts";
export type { Identity, User } from "./define/api/user.ts";
export type { BandFactory } from "./elements/band-factory.ts";
export { type Svg, svg } from "./elements/custom/svg.ts";
export { openProject, type Project, type Rendered, render } from "./engine/open-project.ts";
export type { RenderOptions } from "./engine/render-options.ts";
export { GreenbarError } from "./errors/greenbar-error.ts";
export { exchange } from "./format/exchange.ts";
export { type Format, format } from "./format/format.ts";
export type { FormatOptions } from "./format/spec.ts";
export { type Config, config } from "./project/config.ts";
export type { Hooks, Plugin } from "./project/extensions-schema.ts";
export type { RunEnd, RunStart } from "./project/run-events.ts";
export { type CustomRenderer, type Rendering, renderer } from "./render/custom-renderer.ts";
export type { Metadata } from "./render/metadata.ts";
export { Decimal } from "./value/decimal.ts";
