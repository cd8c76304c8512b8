"use server";

import type { Visit } from "../../../../lib/portal/visit.ts";
import { portalVisit } from "../../../visit.ts";

export async function previewEmbed(id: string): Promise<Awaited<ReturnType<Visit["embedPreview"]>> | undefined> {
  return (await portalVisit()).embedPreview(String(id)).catch(() => undefined);
}
