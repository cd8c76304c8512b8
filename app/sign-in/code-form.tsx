"use client";

// A form that takes a second factor's code. When its action answers with recovery codes, they take its place.
import { type ReactElement, type ReactNode, useActionState } from "react";
import type { ActionResult } from "../action-result.ts";
import { useTranslate } from "../i18n-provider.tsx";
import "./second-factor.css";

export interface CodeResult extends ActionResult {
  readonly recoveryCodes?: readonly string[];
}

interface Props {
  action(before: CodeResult, form: FormData): Promise<CodeResult>;
  /** Where the user goes once they have saved the codes. */
  readonly next: string;
  readonly children: ReactNode;
}

const focusOnMount = (element: HTMLElement | null) => element?.focus();

function RecoveryCodes({ codes, next }: { codes: readonly string[]; next: string }): ReactElement {
  const translate = useTranslate();
  return (
    <div className="stacked">
      <p ref={focusOnMount} tabIndex={-1} role="status" className="recovery-note">
        {translate(
          "Keep these recovery codes somewhere safe. Each works once in place of a code from your app. They are not shown again.",
        )}
      </p>
      <ul className="recovery-codes" dir="ltr" aria-label={translate("Recovery codes")}>
        {codes.map((code) => (
          <li key={code}>{code}</li>
        ))}
      </ul>
      <a
        className="button"
        download="recovery-codes.txt"
        href={`data:text/plain,${encodeURIComponent(codes.join("\n"))}`}
      >
        {translate("Save as a file")}
      </a>
      <a className="button primary" href={next}>
        {translate("I have saved them")}
      </a>
    </div>
  );
}

export function CodeForm({ action, next, children }: Props): ReactElement {
  const [{ problem, recoveryCodes }, submit, pending] = useActionState(action, {});
  if (recoveryCodes) return <RecoveryCodes codes={recoveryCodes} next={next} />;
  return (
    <form
      className="stacked"
      action={submit}
      aria-busy={pending}
      // A second request would find the code used, and its answer would replace the recovery codes.
      onSubmit={(event) => pending && event.preventDefault()}
    >
      <input type="hidden" name="next" value={next} />
      {children}
      {problem && (
        <p role="alert" className="problem">
          {problem}
        </p>
      )}
    </form>
  );
}
