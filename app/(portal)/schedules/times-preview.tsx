"use client";

// Wraps the controls for a schedule's times, and lists the next runs under them as they are changed.
import { type ReactElement, type ReactNode, useEffect, useId, useRef, useState } from "react";
import { useTranslate } from "../../i18n-provider.tsx";
import { previewTimes } from "./actions.ts";

export interface Preview {
  readonly times?: readonly string[];
  readonly problem?: string;
}

const TYPING_PAUSE_MS = 200;

export function TimesPreview({ initial, children }: { initial: Preview; children: ReactNode }): ReactElement {
  const translate = useTranslate();
  const id = useId();
  const fieldset = useRef<HTMLFieldSetElement>(null);
  const [changes, setChanges] = useState(0);
  const [{ times, problem }, setPreview] = useState(initial);

  useEffect(() => {
    const form = fieldset.current?.form;
    if (changes === 0 || !form) return;
    let isLatest = true;
    const timer = setTimeout(async () => {
      const preview = await previewTimes(new FormData(form)).catch(() => ({
        problem: translate("The next runs cannot be shown just now."),
      }));
      if (isLatest) setPreview(preview);
    }, TYPING_PAUSE_MS);
    return () => {
      isLatest = false;
      clearTimeout(timer);
    };
  }, [changes, translate]);

  return (
    <fieldset ref={fieldset} className="times" onChange={() => setChanges((count) => count + 1)}>
      {children}
      <div className="next-runs" aria-live="polite">
        <p id={id}>{translate("The next three runs")}</p>
        {problem && <p className="problem">{problem}</p>}
        {times && (
          <ol aria-labelledby={id}>
            {times.map((time) => (
              <li key={time}>{time}</li>
            ))}
          </ol>
        )}
      </div>
    </fieldset>
  );
}
