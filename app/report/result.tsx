import type { ReactElement } from "react";
import type { Screen } from "../../lib/portal/screen.ts";
import { length } from "../../lib/render/html/css.ts";
import { Sheet } from "../../lib/render/html/sheet.tsx";
import { LiveChart } from "./live-chart.tsx";

function Pager({ screen: { part, parts, query }, label }: { screen: Screen; label: string }): ReactElement | null {
  if (parts === 1) return null;
  const to = (target: number, text: string) =>
    target >= 1 && target <= parts && target !== part ? (
      <a className="button" href={`?${query}${query && "&"}_page=${target}`}>
        {text}
      </a>
    ) : (
      <span className="button" aria-disabled>
        {text}
      </span>
    );
  return (
    <nav className="buttons" aria-label={label}>
      {to(part - 1, "Previous")}
      <span>
        {part} of {parts}
      </span>
      {to(part + 1, "Next")}
      {to(parts, "Last")}
    </nav>
  );
}

export function Result({ id, screen }: { id: string; screen: Screen }): ReactElement {
  const { view, bands, rows, warnings, downloads } = screen;
  return (
    <div className="result" style={{ maxWidth: `calc(${length(view.width)} + 2 * var(--sheet-margin) + 2px)` }}>
      <div className="toolbar">
        <p>
          {rows.toLocaleString("en")} {rows === 1 ? "row" : "rows"}
        </p>
        <Pager screen={screen} label="Pages" />
        <nav className="buttons" aria-label="Download">
          {downloads.map(({ format, label, query }) => (
            <a
              key={format}
              className="button"
              aria-label={`Download ${label}`}
              href={`/api/reports/${encodeURIComponent(id)}/${format}${query && `?${query}`}`}
            >
              {label}
            </a>
          ))}
        </nav>
      </div>
      {warnings.length > 0 && (
        <ul className="notice">
          {warnings.slice(0, 10).map((warning) => (
            <li key={warning}>{warning}</li>
          ))}
        </ul>
      )}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls sideways on a narrow screen, which a keyboard must be able to do */}
      <section className="paper" aria-label="Report" tabIndex={0}>
        <div style={{ minWidth: length(view.width) }}>
          <Sheet view={view} bands={bands} drawChart={(chart) => <LiveChart chart={chart} />} />
        </div>
      </section>
      <div className="toolbar">
        <Pager screen={screen} label="Pages, at the end" />
      </div>
    </div>
  );
}
