// Turns a request for a report into the stored spec from which a worker runs it later.

import { requireValidParameters } from "../../data/parameters.ts";
import { requireBurstOptions } from "../../engine/burst.ts";
import type { PreparedRequest } from "../../engine/prepare-request.ts";
import type { RenderOptions } from "../../engine/render-options.ts";
import { translateLabel } from "../../format/message.ts";
import type { JobSpec } from "../../jobs/job.ts";
import { requirePackFormat } from "../../render/pack/formats.ts";
import { buildParameterQuery } from "../forms/form.ts";
import { admitRequest } from "../limits/admit.ts";
import type { RequestContext } from "../request-context.ts";
import type { PortalServices } from "../services.ts";

/** Checks a request now, so that no job is made that is bound to fail. Relative dates stay relative if it is to be repeated. */
export async function buildJobSpec(
  services: PortalServices,
  context: RequestContext,
  id: string,
  given: RenderOptions,
  { relative = false }: { relative?: boolean } = {},
): Promise<{ prepared: PreparedRequest; spec: Omit<JobSpec, "kind"> }> {
  const { engine } = services;
  const report = await admitRequest(services, context, id);
  const options = context.withPreferences(given);
  const { renderer } = engine.plan(id, options);
  const prepared = await engine.prepare(id, context.requireCaller(), { ...options, continues: "form" });
  requireValidParameters(prepared.parameters);
  if (options.burst) requireBurstOptions(report);
  if (report.pack) requirePackFormat(renderer);
  const query = buildParameterQuery(prepared, { relative });
  const params = Object.fromEntries([...query.keys()].map((name) => [name, query.getAll(name)]));
  const name = translateLabel(report.title, prepared.conventions.locale, report.projectContext.messages);
  return { prepared, spec: { name, report: id, options: { ...options, format: renderer.format, params } } };
}
