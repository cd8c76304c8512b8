"use client";

// Holds a report's form. On a narrow screen it folds the form away after a run, behind a line that says what was run.
import { type ReactElement, type ReactNode, useEffect, useRef, useState } from "react";
import { Icon } from "../../controls/icons.tsx";
import { useTranslate } from "../../i18n-provider.tsx";

interface Props {
  /** The parameters of the run on screen. Without a run, the form stays open. */
  readonly summary: readonly string[] | undefined;
  readonly children: ReactNode;
}

export function FormPanel({ summary, children }: Props): ReactElement {
  const translate = useTranslate();
  const toggle = useRef<HTMLButtonElement>(null);
  const [open, setOpen] = useState(false);
  // Each run brings a new summary, also one with the same parameters.
  useEffect(() => {
    if (!summary) return;
    // On a wide screen the button is hidden, and the focus stays where it is.
    if (document.activeElement?.closest(".asking")) toggle.current?.focus();
    setOpen(false);
  }, [summary]);
  return (
    <div className="form-panel">
      {summary && (
        <button ref={toggle} type="button" className="button" aria-expanded={open} onClick={() => setOpen(!open)}>
          <Icon name="sliders" />
          <span className={summary.length > 0 ? "unseen" : undefined}>{translate("Parameters")}</span>
          <bdi>{summary.join(" · ")}</bdi>
          <Icon name={open ? "up" : "down"} />
        </button>
      )}
      <div className="asking">{children}</div>
    </div>
  );
}
