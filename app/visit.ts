import { headers } from "next/headers";
import { notFound, redirect } from "next/navigation";
import { cache } from "react";
import type { Account } from "../lib/access/accounts.ts";
import { portal } from "../lib/portal/bridge.ts";
import type { Visit } from "../lib/portal/visit.ts";

export type SearchParams = Promise<Record<string, string | string[]>>;

export async function queryOf(searchParams: SearchParams): Promise<URLSearchParams> {
  return new URLSearchParams(
    Object.entries(await searchParams).flatMap(([key, values]) => [values].flat().map((value) => [key, value])),
  );
}

export const portalVisit: () => Promise<Visit> = cache(async () => portal().visit("portal", await headers()));

/** Each page asks for itself, since a layout is not run again when the reader moves between its pages. */
export async function signedInVisit(path: string): Promise<Visit & { account: Account }> {
  const visit = await portalVisit();
  if (!visit.account) redirect(path === "/" ? "/sign-in" : `/sign-in?next=${encodeURIComponent(path)}`);
  return visit as Visit & { account: Account };
}

export async function administration(path: string): ReturnType<Visit["administration"]> {
  return (await signedInVisit(path)).administration(path).catch(notFound);
}
