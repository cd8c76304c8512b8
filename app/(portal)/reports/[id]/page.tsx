import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactElement } from "react";
import { decodeSegment } from "../../../../lib/portal/bridge.ts";
import { reportPath } from "../../../../lib/report-path.ts";
import { Report } from "../../../report/report.tsx";
import { portalVisit, queryOf, type SearchParams, signedInVisit } from "../../../visit.ts";
import { EmbedDialog } from "./embed-dialog.tsx";

interface Props {
  readonly params: Promise<{ id: string }>;
  readonly searchParams: SearchParams;
}

async function read({ params, searchParams }: Props) {
  const [id, query] = [decodeSegment((await params).id), await queryOf(searchParams)];
  return { id, query, listing: await (await portalVisit()).listing(id, query.get("_locale") ?? undefined) };
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  return { title: (await read(props)).listing?.title ?? "Not found" };
}

export default async function ReportPage(props: Props): Promise<ReactElement> {
  const { id, query, listing } = await read(props);
  const visit = await signedInVisit(reportPath(id, query));
  const page = await visit.reportPage(id, query);
  if (!listing) notFound();
  return (
    <>
      <div className="heading">
        <h1>{listing.title}</h1>
        {visit.isAdministrator && page.screen && <EmbedDialog id={id} query={page.screen.query} />}
      </div>
      {listing.description && <p className="lead">{listing.description}</p>}
      <Report id={id} route="reports" query={query} page={page} />
    </>
  );
}
