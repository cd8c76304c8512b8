"use client";

// A report's download buttons, with the progress of each download.
import { type MouseEvent, type ReactElement, useEffect, useState } from "react";
import type { Progress } from "../../lib/concurrency/progress.ts";
import { describeProgress } from "../../lib/i18n/progress.ts";
import { withChanges } from "../../lib/paths/report-path.ts";
import type { Failure } from "../../lib/portal/http/problem.ts";
import { Icon } from "../controls/icons.tsx";
import { Menu } from "../controls/menu.tsx";
import { useTranslate } from "../i18n-provider.tsx";
import { withCurrentToken } from "./embed-token.ts";

interface ActiveDownload {
  readonly id: string;
  readonly stop: AbortController;
}

interface DownloadLink {
  /** The format's name. */
  readonly label: string;
  /** The link's name for a screen reader. */
  readonly name: string;
  readonly href: string;
}

const POLL_MILLISECONDS = 400;

/** The file is handed to the browser only when all of it has come, so half of one is never saved. */
async function fetchFile(href: string, { id, stop }: ActiveDownload): Promise<Failure | undefined> {
  const url = new URL(href);
  url.searchParams.set("_progress", id);
  const response = await fetch(url, { signal: stop.signal });
  if (!response.ok) return response.json();
  const [, name = ""] = /UTF-8''(.*)/.exec(response.headers.get("content-disposition") ?? "") ?? [];
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(await response.blob()),
    download: decodeURIComponent(name),
  });
  link.click();
  setTimeout(URL.revokeObjectURL, 60_000, link.href);
  return undefined;
}

function DownloadProgress({ id, stop }: ActiveDownload): ReactElement | undefined {
  const translate = useTranslate();
  const [progress, setProgress] = useState<Progress>();
  useEffect(() => {
    const poll = async () => setProgress(await (await fetch(`/api/progress/${id}`)).json());
    // The download itself reports a portal that does not answer.
    const timer = setInterval(() => poll().catch(() => undefined), POLL_MILLISECONDS);
    return () => clearInterval(timer);
  }, [id]);
  return (
    progress && (
      <div className="toast">
        <progress aria-label={translate("Download")} value={progress.pages} max={progress.pageCount} />
        <p role="status">{describeProgress(translate, progress)}</p>
        <button type="button" className="button" onClick={() => stop.abort()}>
          {translate("Cancel")}
        </button>
      </div>
    )
  );
}

/** The click handler with which a plain link shows its progress and its failure in place, and what shows them. */
function useDownloads(): { download(event: MouseEvent<HTMLAnchorElement>): void; toasts: ReactElement } {
  const translate = useTranslate();
  const [active, setActive] = useState<readonly ActiveDownload[]>([]);
  const [problem, setProblem] = useState<string>();
  const download = async (event: MouseEvent<HTMLAnchorElement>) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const started = { id: crypto.getRandomValues(new Uint32Array(4)).join("-"), stop: new AbortController() };
    const { href, search } = event.currentTarget;
    setProblem(undefined);
    setActive((others) => [...others, started]);
    try {
      const failure = await fetchFile(href, started);
      if (failure?.status === 410) {
        // The run has expired. Its page runs the report anew, and says that the data is newer.
        const run = new URLSearchParams(search).get("_run") ?? "";
        location.assign(`?${withCurrentToken(withChanges(location.search, { _run: run }))}`);
      } else if (failure) {
        setProblem(`${translate(failure.title)}. ${failure.detail}`);
      }
    } catch {
      if (!started.stop.signal.aborted)
        setProblem(translate("The download broke off, and nothing was saved. Try again."));
    }
    setActive((all) => all.filter((each) => each !== started));
  };
  const toasts = (
    <div className="toasts">
      {active.map((each) => (
        <DownloadProgress key={each.id} {...each} />
      ))}
      {problem && (
        <div className="toast" role="alert">
          <p className="problem">{problem}</p>
          <button type="button" className="button" onClick={() => setProblem(undefined)}>
            {translate("Close")}
          </button>
        </div>
      )}
    </div>
  );
  return { download, toasts };
}

/** A button for each of a few files. */
export function Downloads({ label, files }: { label: string; files: readonly DownloadLink[] }): ReactElement {
  const { download, toasts } = useDownloads();
  return (
    <>
      <nav className="buttons downloads" aria-label={label}>
        <Icon name="download" />
        {files.map(({ label, name, href }) => (
          <a key={label} className="button" aria-label={name} href={href} onClick={download}>
            {label}
          </a>
        ))}
      </nav>
      {toasts}
    </>
  );
}

/** A button for the first file, with the others in its menu. */
export function DownloadButton({
  files: [first, ...others],
}: {
  files: readonly DownloadLink[];
}): ReactElement | undefined {
  const translate = useTranslate();
  const { download, toasts } = useDownloads();
  if (!first) return undefined;
  return (
    <>
      <div className="split">
        <a className="button" aria-label={first.name} href={first.href} onClick={download}>
          <Icon name="download" />
          <span>{first.label}</span>
        </a>
        {others.length > 0 && (
          <Menu name={translate("Other formats")} align="end">
            {others.map(({ label, name, href }) => (
              <a key={label} className="item" aria-label={name} href={href} onClick={download}>
                {label}
              </a>
            ))}
          </Menu>
        )}
      </div>
      {toasts}
    </>
  );
}
