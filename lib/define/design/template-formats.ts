// Binds the formats in which a report's values are handed to its Typst template.
import { quote, suggest } from "../../errors/hints.ts";
import { type Formatter, getFormatter, NO_FORMAT } from "../../format/formatter.ts";
import { checkFormatKind, formatFaults, listFormatFields, resolveFormat } from "../../format/spec.ts";
import type { TableSpec } from "../api/table.ts";
import type { Diagnostics } from "../diagnostics.ts";
import type { Binder } from "./binder.ts";
import type { KnownField, TemplateFormats } from "./model.ts";

function flattenFields(fields: readonly KnownField[], prefix = ""): KnownField[] {
  return fields.flatMap((field) => {
    const name = prefix + field.name;
    return field.related ? flattenFields(field.related, `${name}.`) : [{ ...field, name }];
  });
}

function bindFormatter(name: string, choice: unknown, binder: Binder): Formatter {
  const { report, known } = binder;
  const fields = flattenFields(known.fields ?? []);
  const field = fields.find((each) => each.name === name);
  const others = [...binder.variables, ...report.parameters].map((each) => each.name);
  if (known.fields && !field && !others.includes(name)) {
    const names = [...fields.map((each) => each.name), ...others];
    throw new Error(`no such field, variable or parameter.${suggest(name, names)}`);
  }
  const format = resolveFormat(choice, report.formats);
  const [fault] = formatFaults(format);
  if (fault) throw new Error(fault);
  if (field?.kind) checkFormatKind(format, field.kind);
  for (const { option, field: source } of listFormatFields(format)) {
    if (others.includes(name)) throw new Error(`only a field can take its ${option} from the row.`);
    binder.field(source);
  }
  return getFormatter(format, binder.conventions);
}

/** Call it after the variables are bound. */
export function bindTemplateFormats(binder: Binder, diagnostics: Diagnostics): TemplateFormats | undefined {
  const { report, known } = binder;
  if (!report.template) return undefined;
  const formatters = new Map<string, Formatter>();
  for (const [name, choice] of Object.entries(report.template.formats)) {
    const at = diagnostics.from(report.findOrigin("typst")).at(`typst > formats > ${quote(name)}`);
    const formatter = at.attempt(() => bindFormatter(name, choice, binder));
    formatters.set(name, formatter ?? getFormatter(NO_FORMAT, binder.conventions));
  }
  const masked = (known.fields ?? []).filter((_, index) => binder.isMasked(index));
  return { formatters, masked: new Set(masked.map(({ name }) => name)) };
}

/** A template's report needs no bands. Without any, the outputs that have no pages show a table of every field. */
export function tableForTemplate({ report, known }: Binder): TableSpec | undefined {
  const { template, bands } = report;
  if (!template || bands.length > 0) return undefined;
  const fields = known.fields?.filter(({ related }) => !related) ?? [];
  if (fields.length === 0) return { columns: undefined, options: {} };
  const columns = fields.map(({ name }) => [name, { format: template.formats[name] }]);
  return { columns: Object.fromEntries(columns), options: {} };
}
