// A report's page in the portal: its menu and saved parameters, around the form and result that an embed has too.

import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactElement } from "react";
import { copyRunKeys } from "../../../../lib/paths/appearance-keys.ts";
import { reportPath } from "../../../../lib/paths/report-path.ts";
import { decodeSegment } from "../../../../lib/paths/url-path.ts";
import { readView } from "../../../../lib/paths/view-keys.ts";
import { getPortal } from "../../../../lib/portal/instance.ts";
import { getPortalContext, requireSignIn } from "../../../context.ts";
import { Menu } from "../../../controls/menu.tsx";
import { getI18n } from "../../../i18n.ts";
import { Report } from "../../../report/report.tsx";
import { readQuery, type SearchParams } from "../../../search-params.ts";
import { Favourite } from "../../favourite.tsx";
import { EmbedDialog } from "./embed-dialog.tsx";
import { ExportDialog, SnapshotDialog } from "./job-dialogs.tsx";
import { SavedParameters } from "./saved-parameters.tsx";

interface Props {
  readonly params: Promise<{ id: string }>;
  readonly searchParams: SearchParams;
}

async function findReport({ params, searchParams }: Props) {
  const id = decodeSegment((await params).id);
  const query = await readQuery(searchParams);
  const context = await getPortalContext();
  const entry = await getPortal()
    .reports(context)
    .find(id, query.get("_locale") ?? undefined);
  return { id, query, entry };
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  const { entry } = await findReport(props);
  const { translate } = await getI18n();
  return { title: entry?.title ?? translate("Not found") };
}

export default async function ReportPage(props: Props): Promise<ReactElement> {
  const { id, query, entry } = await findReport(props);
  const context = await requireSignIn(reportPath(id, query));
  const personal = getPortal().personal(context);
  const [page, favourites, saved] = await Promise.all([
    getPortal().reports(context).page(id, query),
    personal.favourites(),
    entry ? personal.saved(id) : [],
  ]);
  if (!entry) notFound();
  const { translate } = await getI18n();
  const parameters = new URLSearchParams([...query].filter(([key]) => !key.startsWith("_")));
  const kept = String(copyRunKeys(new URLSearchParams(), query));
  const actions = page.formats && (
    <Menu label={translate("Share")} align="end">
      <a className="item" href={`/schedules/new/${encodeURIComponent(id)}?${copyRunKeys(parameters, query)}`}>
        {translate("Schedule")}
      </a>
      {page.result && (
        <SnapshotDialog id={id} query={page.result.fileQuery} title={entry.title} days={getPortal().snapshotDays} />
      )}
      <ExportDialog id={id} downloads={page.formats} kept={kept} />
      {context.isAdministrator && page.result && <EmbedDialog id={id} query={page.result.query} />}
    </Menu>
  );
  const canSave = page.form.length > 0 || readView(query) !== undefined;
  return (
    <Report
      reportRef={{ id, route: "reports" }}
      query={query}
      page={page}
      title={entry.title}
      description={entry.description}
      favourite={<Favourite id={id} title={entry.title} chosen={favourites.includes(id)} />}
      actions={actions}
    >
      {(canSave || saved.length > 0) && <SavedParameters id={id} initial={saved} kept={kept} />}
    </Report>
  );
}
