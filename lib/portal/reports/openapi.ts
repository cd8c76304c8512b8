// Builds the OpenAPI document of the HTTP API, with a path for each report that the caller may run.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { getLockedParams } from "../../access/caller.ts";
import type { ParamKind } from "../../define/api/param.ts";
import type { Parameter } from "../../define/params/parameter.ts";
import type { Report } from "../../define/report.ts";
import { ACTIVE_STATES } from "../../jobs/job.ts";
import { PACKAGE_ROOT } from "../../paths/package-root.ts";
import { CHART_KINDS } from "../../paths/view-keys.ts";
import type { Renderer } from "../../render/renderer.ts";
import type { RequestContext } from "../request-context.ts";
import type { PortalServices } from "../services.ts";

const TEXT = { type: "string" };
const FLAG = { type: "boolean" };
const COUNT = { type: "integer" };
const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const json = (description: string, schema: object) => ({ description, content: { "application/json": { schema } } });
const inQuery = (name: string, schema: object, description: string) => ({ name, in: "query", schema, description });
const inPath = (name: string, schema: object = TEXT) => ({ name, in: "path", required: true, schema });
const PROBLEM = {
  default: {
    description: "A refusal or a failure. 429 and 503 come with Retry-After.",
    content: { "application/problem+json": { schema: ref("Problem") } },
  },
};

const PARAM_SCHEMAS: Record<ParamKind, { type: string; description?: string }> = {
  text: TEXT,
  choice: TEXT,
  integer: COUNT,
  boolean: FLAG,
  decimal: { type: "string", description: "A decimal number, such as 1234.50." },
  date: { type: "string", description: "YYYY-MM-DD, or a name such as yesterday or start-of-month." },
  dateTime: { type: "string", description: "ISO 8601, or now. Without an offset it is in the run's time zone." },
  dateRange: { type: "string", description: "FIRST..LAST, or a name such as last-month." },
};

/** For a report that has a fiscal year. */
const FISCAL_PARAM_SCHEMAS: typeof PARAM_SCHEMAS = {
  ...PARAM_SCHEMAS,
  date: { type: "string", description: "YYYY-MM-DD, or a name such as yesterday or start-of-fiscal-year." },
  dateRange: { type: "string", description: "FIRST..LAST, or a name such as last-month or fiscal-year-to-date." },
};

function toJsonValue(kind: ParamKind, text: string): string | number | boolean {
  if (kind === "integer") return Number(text);
  if (kind === "boolean") return text === "true";
  return text;
}

/** Options that come from a query are left out: they are data, and may be many. */
function describeParameter(
  { name, kind, label, description, optional, list, defaults, options, ...rules }: Parameter,
  schemas: typeof PARAM_SCHEMAS,
): object {
  const parse = (text: string) => toJsonValue(kind, text);
  const bound = (text: string | undefined) => (kind === "integer" && text !== undefined ? Number(text) : undefined);
  const itemSchema = {
    ...schemas[kind],
    enum: typeof options === "object" ? options.map(({ text }) => parse(text)) : undefined,
    minimum: bound(rules.min),
    maximum: bound(rules.max),
    minLength: rules.minLength,
    maxLength: rules.maxLength,
  };
  const defaultValues = defaults.length > 0 ? defaults.map(parse) : undefined;
  const schema = list
    ? { type: "array", items: itemSchema, default: defaultValues }
    : { ...itemSchema, default: defaultValues?.[0] };
  return {
    ...inQuery(name, schema, [label, description].filter(Boolean).join(". ")),
    required: !optional && defaults.length === 0,
  };
}

function describeReport(report: Report, locked: object, renderers: readonly Renderer[], canExport: boolean): object {
  const { id, title, description, category = "Reports" } = report;
  const name = id.replace(/[^\p{L}\p{N}_-]+/gu, "_");
  const about = { description, tags: [category] };
  const burst = report.groups[0]?.burst;
  const types = renderers.map(({ contentType }) => contentType.split(";")[0]);
  const schemas = report.conventions.fiscalYear ? FISCAL_PARAM_SCHEMAS : PARAM_SCHEMAS;
  const parameters = [
    inPath("format", { ...TEXT, enum: renderers.map(({ format }) => format) }),
    ...report.parameters
      .filter((parameter) => !Object.hasOwn(locked, parameter.name))
      .map((parameter) => describeParameter(parameter, schemas)),
    ...Object.keys(OPTIONS).map((key) => ({ $ref: `#/components/parameters/${key}` })),
  ];
  if (burst) {
    types.push("application/zip");
    parameters.push(inQuery("_burst", FLAG, "A ZIP with a file for each outermost group."));
  }
  return {
    parameters,
    get: {
      ...about,
      operationId: `run-${name}`,
      summary: title,
      responses: {
        200: { description: "The file.", content: Object.fromEntries(types.map((type) => [type, {}])) },
        ...PROBLEM,
      },
    },
    post: canExport
      ? {
          ...about,
          operationId: `export-${name}`,
          summary: `${title}, in the background`,
          responses: { 202: json("The job.", ref("Job")), ...PROBLEM },
        }
      : undefined,
  };
}

const TEXTS = { type: "array", items: TEXT };

const OPTIONS: Record<string, [schema: object, description: string]> = {
  _locale: [TEXT, "A language tag, such as de."],
  _tz: [TEXT, "A time zone, such as Europe/Berlin."],
  _paper: [{ ...TEXT, enum: ["a4", "letter"] }, "In place of the report's paper size."],
  _orientation: [{ ...TEXT, enum: ["portrait", "landscape"] }, "In place of the report's orientation."],
  _reportTheme: [TEXT, "The name of one of the project's themes."],
  _rows: [TEXTS, "Summarises by these fields. A date takes a period, as in placed:month."],
  _columns: [TEXTS, "For a summary: the fields that run across."],
  _figures: [TEXTS, "For a summary: count, or sum, average, min, max or countDistinct with a field, as in sum:amount."],
  _chart: [{ ...TEXT, enum: CHART_KINDS }, "For a summary: draws a chart above it."],
  _only: [TEXTS, "Keeps the rows with these values, as in category=Tea. _filter.FIELD takes a comparison or a range."],
  _sort: [TEXTS, "Lists the records in the order of these fields. A leading - descends."],
  _hide: [TEXTS, "Lists the records without these fields."],
  _standard: [{ ...TEXT, enum: ["a-2b", "a-2a", "a-3b", "ua-1"] }, "For pdf."],
  _page: [{ ...COUNT, minimum: 1 }, "For svg and png."],
  _data: [FLAG, "For xlsx: the records alone."],
  _bands: [FLAG, "For json: adds the laid-out bands."],
  _separator: [{ ...TEXT, enum: [",", ";", "|", "tab"] }, "For csv."],
  _decimal: [{ ...TEXT, enum: [".", ","] }, "For csv."],
  _bom: [FLAG, "For csv: starts with a byte-order mark."],
};

const object = (properties: object) => ({ type: "object", properties });
const SCHEMAS = {
  Problem: object({
    type: TEXT,
    title: TEXT,
    status: COUNT,
    detail: TEXT,
    retryAfter: COUNT,
    problems: { type: "array", items: object({ place: TEXT, message: TEXT, location: TEXT }) },
  }),
  Job: object({
    id: TEXT,
    report: TEXT,
    attempts: COUNT,
    createdAt: { ...TEXT, format: "date-time" },
    state: { ...TEXT, enum: [...ACTIVE_STATES, "done", "skipped", "failed", "cancelled"] },
    error: { type: ["string", "null"] },
    progress: { ...object({ rows: COUNT, pages: COUNT, pageCount: COUNT }), type: ["object", "null"] },
    expiresAt: { type: ["string", "null"], format: "date-time" },
    files: { type: "array", items: object({ format: TEXT, fileName: TEXT, bytes: COUNT, url: TEXT }) },
  }),
};

const health = (operationId: string, summary: string) => ({
  get: {
    operationId,
    summary,
    security: [],
    responses: { 200: { description: "It is." }, 503: { description: "It is not." } },
  },
});

const JOB_ENTRY = object({
  id: TEXT,
  owner: TEXT,
  report: TEXT,
  kind: { ...TEXT, enum: ["export", "mail", "burst", "snapshot"] },
  state: { ...TEXT, enum: ACTIVE_STATES },
  attempts: COUNT,
  createdAt: { ...TEXT, format: "date-time" },
});

const FIXED_PATHS = {
  "/api/jobs": {
    get: {
      operationId: "listJobs",
      summary: "Your jobs that are under way, or everyone's for an administrator",
      responses: { 200: json("The oldest first.", object({ jobs: { type: "array", items: JOB_ENTRY } })), ...PROBLEM },
    },
  },
  "/api/jobs/{id}": {
    parameters: [inPath("id")],
    get: {
      operationId: "getJob",
      summary: "A job's state",
      responses: { 200: json("The job.", ref("Job")), ...PROBLEM },
    },
    delete: {
      operationId: "deleteJob",
      summary: "Stop a job, and delete its files",
      description:
        "An administrator can also stop another user's job, which stays in that user's history as cancelled.",
      responses: { 204: { description: "It is gone, or cancelled." }, ...PROBLEM },
    },
  },
  "/api/jobs/{id}/{format}": {
    parameters: [inPath("id"), inPath("format")],
    get: {
      operationId: "getJobFile",
      summary: "A job's file",
      responses: { 200: { description: "The file." }, ...PROBLEM },
    },
  },
  "/api/cache/invalidate": {
    post: {
      operationId: "invalidate",
      summary: "Drop what is cached for reports with any of these tags, as an administrator",
      requestBody: {
        required: true,
        ...json("The tags.", { ...object({ tags: { type: "array", items: TEXT } }), required: ["tags"] }),
      },
      responses: { 204: { description: "It holds on every machine." }, ...PROBLEM },
    },
  },
  "/api/health": health("isReady", "Whether the portal can serve"),
  "/api/health/live": health("isAlive", "Whether the process answers"),
};

/** The HTTP API, with the reports that the caller may run. */
export async function buildOpenApi(services: PortalServices, context: RequestContext): Promise<object> {
  const caller = context.requireCaller();
  const { catalogue, project } = services.engine;
  const loaded = await Promise.allSettled((await catalogue.ids(caller)).map((id) => catalogue.report(id, caller)));
  const paths = loaded
    .flatMap((outcome) => (outcome.status === "fulfilled" ? outcome.value : []))
    .map((report) => [
      `/api/reports/${encodeURIComponent(report.id)}/{format}`,
      describeReport(report, getLockedParams(caller, report), project.renderers, caller.kind === "account"),
    ]);
  return {
    openapi: "3.1.0",
    info: {
      title: project.name,
      version: JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")).version,
    },
    servers: [{ url: services.origin }],
    security: [{ apiToken: [] }, { embedToken: [] }],
    paths: { ...Object.fromEntries(paths), ...FIXED_PATHS },
    components: {
      schemas: SCHEMAS,
      parameters: Object.fromEntries(Object.entries(OPTIONS).map(([key, about]) => [key, inQuery(key, ...about)])),
      securitySchemes: {
        apiToken: { type: "http", scheme: "bearer" },
        embedToken: { type: "apiKey", in: "query", name: "_token" },
      },
    },
  };
}
