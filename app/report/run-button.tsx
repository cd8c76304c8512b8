"use client";

import type { ReactElement } from "react";
import { useFormStatus } from "react-dom";

export function RunButton(): ReactElement {
  const { pending } = useFormStatus();
  return (
    <button type="submit" className="button primary" disabled={pending}>
      {pending ? "Running…" : "Run report"}
    </button>
  );
}
