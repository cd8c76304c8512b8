// A report for another site's iframe. The caller is named by `_token`, never by a cookie.
import type { ReactElement } from "react";
import { decodeSegment } from "../../../lib/paths/url-path.ts";
import { getPortal } from "../../../lib/portal/instance.ts";
import { getContextForRoute } from "../../context.ts";
import { Report } from "../../report/report.tsx";
import { readQuery, type SearchParams } from "../../search-params.ts";
import { HostConnection } from "./host-connection.tsx";

export default async function Embed({
  params,
  searchParams,
}: {
  params: Promise<{ id: string }>;
  searchParams: SearchParams;
}): Promise<ReactElement> {
  const id = decodeSegment((await params).id);
  const query = await readQuery(searchParams);
  const context = await getContextForRoute("embed", query);
  const reports = getPortal().reports(context);
  const page = await reports.page(id, query);
  // A caller who has been refused is not told the title.
  const entry = page.formats && (await reports.find(id, query.get("_locale") ?? undefined));
  return (
    <main className="embed">
      <Report reportRef={{ id, route: "embed" }} query={query} page={page} title={entry?.title} />
      <HostConnection refused={page.failure?.status === 401} />
    </main>
  );
}
