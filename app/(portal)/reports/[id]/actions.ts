"use server";

import type { Saved } from "../../../../lib/access/personal.ts";
import type { Visit } from "../../../../lib/portal/visit.ts";
import { type Outcome, outcomeOf } from "../../../outcome.ts";
import { portalVisit } from "../../../visit.ts";

export async function previewEmbed(id: string): Promise<Awaited<ReturnType<Visit["embedPreview"]>> | undefined> {
  return (await portalVisit()).embedPreview(String(id)).catch(() => undefined);
}

/** The sets are handed back, since loading the page again would run its report again. */
async function changeSaved(
  id: string,
  change: (visit: Visit) => Promise<void>,
): Promise<Outcome & { saved?: Saved[] }> {
  return outcomeOf(async () => {
    const visit = await portalVisit();
    await change(visit);
    return { saved: await visit.personal.saved(id), problem: undefined };
  });
}

export async function saveParameters(id: string, name: string, typed: string): ReturnType<typeof changeSaved> {
  return changeSaved(String(id), async (visit) => {
    const query = String(await visit.form(String(id)).lastingQuery(new URLSearchParams(typed)));
    await visit.personal.save(String(id), { name: String(name), query });
  });
}

export async function removeParameters(id: string, name: string): ReturnType<typeof changeSaved> {
  return changeSaved(String(id), ({ personal }) => personal.removeSaved(String(id), String(name)));
}
