import { failureOf } from "../lib/portal/problem.ts";

/** What became of a form. */
export interface Outcome {
  readonly problem?: string;
  readonly message?: string;
  /** Shown this once. */
  readonly secret?: string;
}

export function outcomeOf(work: () => Promise<Outcome>): Promise<Outcome> {
  return work().catch((error) => ({ problem: failureOf(error).detail }));
}

export function textOf(form: FormData, name: string): string {
  const value = form.get(name);
  return typeof value === "string" ? value : "";
}
