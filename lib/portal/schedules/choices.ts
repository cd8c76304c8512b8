// What a schedule's form offers for one report: the ways to deliver it, its formats and figures, and the default time zone.

import type { Report } from "../../define/report.ts";
import type { Definition } from "../../engine/definition.ts";
import { createViewer } from "../../engine/prepare-request.ts";
import { listOfferedFigures } from "../../jobs/figures.ts";
import type { FigureName } from "../../jobs/stored.ts";
import { listRenderers } from "../reports/download-menu.ts";
import type { AppearanceChoices } from "../reports/page-data.ts";
import type { RequestContext } from "../request-context.ts";
import type { PortalServices } from "../services.ts";
import type { DeliveryMode } from "./delivery-mode.ts";

export interface ScheduleChoices {
  readonly modes: readonly DeliveryMode[];
  readonly formats: readonly { readonly format: string; readonly label: string }[];
  readonly appearance: AppearanceChoices;
  readonly timeZone: string;
  readonly canMail: boolean;
  /** Whether it can be a mail's body. */
  readonly canBeBody: boolean;
  readonly figures: readonly FigureName[];
}

function listDeliveryModes({ groups }: Report): DeliveryMode[] {
  const burst = groups[0]?.burst;
  const modes: DeliveryMode[] = ["mail"];
  if (burst?.to) modes.push("burst");
  if (burst) modes.push("zip");
  modes.push("snapshot");
  return modes;
}

export function scheduleChoices(
  services: PortalServices,
  context: RequestContext,
  { report, hasFixedPaper }: Definition,
): ScheduleChoices {
  const { user } = createViewer(services.engine.project, context.requireCaller());
  const conventions = { ...report.conventions, locale: context.translations.locale };
  return {
    modes: listDeliveryModes(report),
    formats: listRenderers(report, services.engine.project.renderers).flatMap(({ format, label }) =>
      label ? { format, label } : [],
    ),
    appearance: { paper: !hasFixedPaper, themes: Object.keys(services.engine.project.themes) },
    timeZone: context.requireAccount().timeZone ?? report.conventions.timeZone,
    canMail: services.mailer.isConfigured,
    canBeBody: !report.pack,
    figures: listOfferedFigures(report, user, conventions).map(({ kind, name, label }) => ({ kind, name, label })),
  };
}
