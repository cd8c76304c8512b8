import { headers } from "next/headers";
import type { ReactElement } from "react";
import { decodeSegment, portal } from "../../../lib/portal/bridge.ts";
import { Report } from "../../report/report.tsx";
import { queryOf, type SearchParams } from "../../visit.ts";
import { FrameLink } from "./frame-link.tsx";

export default async function Embed({
  params,
  searchParams,
}: {
  params: Promise<{ id: string }>;
  searchParams: SearchParams;
}): Promise<ReactElement> {
  const [id, query] = [decodeSegment((await params).id), await queryOf(searchParams)];
  const visit = await portal().visit("embed", await headers(), query.get("_token"));
  const page = await visit.reportPage(id, query);
  return (
    <main className="embed" data-theme={query.get("_theme") ?? "light"}>
      <Report id={id} route="embed" query={query} page={page} />
      <FrameLink refused={page.failure?.status === 401} />
    </main>
  );
}
