// What a schedule's form offers for one report: the ways to deliver it, its formats, and the default time zone.

import type { Report } from "../../define/report.ts";
import type { Definition } from "../../engine/definition.ts";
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
  return {
    modes: listDeliveryModes(report),
    formats: listRenderers(report, services.engine.project.renderers).flatMap(({ format, label }) =>
      label ? { format, label } : [],
    ),
    appearance: { paper: !hasFixedPaper, themes: Object.keys(services.engine.project.themes) },
    timeZone: context.requireAccount().timeZone ?? report.conventions.timeZone,
    canMail: services.mailer.isConfigured,
  };
}
