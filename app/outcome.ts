import { failureOf } from "../lib/portal/problem.ts";
import { retell } from "../lib/words/retell.ts";
import type { Say } from "../lib/words/say.ts";
import { voice } from "./visit.ts";

/** What became of a form. */
export interface Outcome {
  readonly problem?: string;
  readonly message?: string;
  /** Shown this once. */
  readonly secret?: string;
}

export async function outcomeOf(work: (say: Say) => Promise<Outcome | undefined>): Promise<Outcome> {
  const { say } = await voice();
  try {
    return (await work(say)) ?? {};
  } catch (error) {
    const { detail, problems } = failureOf(error);
    const causes = problems.map(({ place, message }) => `${place}: ${retell(say, message)}`);
    return { problem: [retell(say, detail), ...causes].join(" ") };
  }
}

export function textOf(form: FormData, name: string): string {
  const value = form.get(name);
  return typeof value === "string" ? value : "";
}
