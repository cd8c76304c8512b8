// The "Report" tab of a report's page: the report, under a toolbar with its outline, search and pager.
import type { ReactElement } from "react";
import { withChanges } from "../../../lib/paths/report-path.ts";
import type { SheetScreen } from "../../../lib/portal/views/sheet.tsx";
import { Icon } from "../../controls/icons.tsx";
import { LinkMenu } from "../../controls/menu.tsx";
import { getI18n } from "../../i18n.ts";
import { HiddenFields } from "../hidden-fields.tsx";
import { Pager } from "../pager.tsx";
import { Outline } from "./outline.tsx";
import { Paper } from "./paper.tsx";

async function Find({ search, query }: Pick<SheetScreen, "search"> & { query: string }): Promise<ReactElement> {
  const { translate } = await getI18n();
  const { text, match = 0, matches = 0 } = search ?? {};
  const step = (by: number, icon: "up" | "down", label: string) => (
    <a
      className="button"
      aria-label={label}
      title={label}
      href={`?${withChanges(query, { _find: text, _match: ((match - 1 + by + matches) % matches) + 1 })}#found`}
    >
      <Icon name={icon} />
    </a>
  );
  return (
    <search className="find">
      <form className="search" action="#found">
        <HiddenFields query={query} />
        <Icon name="search" />
        <input
          key={text}
          type="search"
          name="_find"
          defaultValue={text}
          aria-label={translate("Search this report")}
          placeholder={translate("Search this report")}
        />
      </form>
      {search && (
        <p role="status">
          {matches > 0
            ? translate("Match {match, number} of {matches, number}", { match, matches })
            : translate("Nothing matches")}
        </p>
      )}
      {matches > 1 && step(-1, "up", translate("Match before"))}
      {matches > 1 && step(1, "down", translate("Match after"))}
    </search>
  );
}

export async function SheetView({ screen, query: run }: { screen: SheetScreen; query: string }): Promise<ReactElement> {
  const { translate } = await getI18n();
  const { html, charts, width, fills, flow, depths, depth, outline, search, isShort } = screen;
  const query = withChanges(run, { _depth: depth, _find: search?.text });
  const depthLinks = [
    { depth: undefined, text: translate("All rows") },
    ...depths.map(({ depth, name }) => ({ depth, text: translate("Totals by {name}", { name }) })),
  ].map((choice) => ({ ...choice, href: `?${withChanges(run, { _depth: choice.depth })}` }));
  const hasOutline = !isShort && outline.length > 1;
  const hasDepths = depth !== undefined || (!isShort && depths.length > 0);
  const hasSearch = !isShort || search !== undefined;
  const hasToolbar = hasDepths || hasSearch;
  return (
    <div className="sheet-view">
      {hasToolbar && (
        <div className="toolbar">
          {hasOutline && <Outline outline={outline} page={screen.page} query={String(query)} />}
          {hasDepths && (
            <LinkMenu
              label={depthLinks.find((link) => link.depth === depth)?.text ?? translate("All rows")}
              links={depthLinks}
            />
          )}
          {hasSearch && <Find search={search} query={run} />}
          <Pager query={query} page={screen.page} pages={screen.pages} />
        </div>
      )}
      {/* A table that fits scrolls with the page. One that does not scrolls in its own box, so that its header can stick there. */}
      <style>{`@container view (min-width:calc(${width} + 4rem)){.paper{--scrolls:visible;--held:relative;--tallest:none;--stuck:var(--toolbar)}}`}</style>
      <Paper html={html} charts={charts} width={width} fills={fills} flow={flow} />
      <Pager query={query} page={screen.page} pages={screen.pages} atEnd />
    </div>
  );
}
