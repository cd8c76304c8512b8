"use server";

import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { portal } from "../../lib/portal/bridge.ts";
import { reportPath } from "../../lib/report-path.ts";

/** A range has two inputs, named `period.from` and `period.to`, and one key in the address. */
function queryOfForm(form: FormData): URLSearchParams {
  const query = new URLSearchParams();
  for (const [key, value] of form) {
    if (key.startsWith("$") || key.endsWith(".to") || typeof value !== "string") continue;
    const [name = "", part] = key.split(".");
    if (part === "lines") for (const line of value.split("\n")) query.append(name, line);
    else
      query.append(name, part === "from" ? `${value}..${form.get(`${name}.to`) ?? ""}`.replace(/^\.\.$/, "") : value);
  }
  return query;
}

export async function runReport(id: string, embedded: boolean, form: FormData): Promise<never> {
  const typed = queryOfForm(form);
  const visit = await portal().visit(embedded ? "embed" : "portal", await headers(), typed.get("_token"));
  const query = await visit.shareableQuery(String(id), typed);
  redirect(reportPath(id, query, embedded ? "embed" : "reports"));
}
