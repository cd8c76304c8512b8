"use server";

import { revalidatePath } from "next/cache";
import { redirect } from "next/navigation";
import { type Outcome, outcomeOf, textOf } from "../../outcome.ts";
import { portalVisit } from "../../visit.ts";

export async function savePreferences(_: Outcome, form: FormData): Promise<Outcome> {
  const [locale, timeZone, theme] = [textOf(form, "locale"), textOf(form, "timeZone"), textOf(form, "theme")];
  const outcome = await outcomeOf(
    async () => void (await (await portalVisit()).personal.prefer({ locale, timeZone, theme })),
  );
  if (outcome.problem) return outcome;
  // The layout holds the language and the theme.
  revalidatePath("/", "layout");
  redirect("/account?saved");
}

export async function changePassword(_: Outcome, form: FormData): Promise<Outcome> {
  const outcome = await outcomeOf(
    async () => void (await (await portalVisit()).changePassword(textOf(form, "current"), textOf(form, "password"))),
  );
  return outcome.problem ? outcome : redirect("/sign-in");
}
