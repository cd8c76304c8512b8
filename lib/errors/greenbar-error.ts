// The error that Greenbar throws for every failure that it foresees.
import { inEnglish, type Message, verbatim } from "./message.ts";

export type ErrorCode =
  | "invalid-parameter"
  | "invalid-option"
  | "unauthenticated"
  | "forbidden"
  | "not-found"
  | "run-expired"
  | "limit-exceeded"
  | "too-many-requests"
  | "busy"
  | "invalid-definition"
  | "invalid-project"
  | "database-unreachable"
  | "query-failed"
  | "cell-failed"
  | "render-failed";

/** One fault, and where it is: `sales > detail > "totl"`, or a parameter's name. */
export interface Problem {
  /** Where in the report or the request it is: `sales > detail > "totl"`, or a parameter's name. */
  readonly place: string;
  /** What is wrong, in English. */
  readonly message: string;
  /** Its file and line, from the project's folder: `reports/sales.ts:12`. */
  readonly location?: string;
}

/** A problem as it is found, whose message may still be put into any language. */
export interface FoundProblem extends Omit<Problem, "message"> {
  /** What is wrong. */
  readonly message: Message | string;
}

interface ErrorDetails {
  /** The faults to list below the summary. */
  problems?: readonly FoundProblem[];
  /** The error that led to this one. It is not shown to a reader. */
  cause?: unknown;
  /** For a refusal that will pass: the seconds after which to try again. */
  retryAfter?: number;
}

function toMessage(message: Message | string): Message {
  return typeof message === "string" ? verbatim(message) : message;
}

function formatProblem({ place, message, location }: Problem): string {
  // Where the place is only the file, the location says it all.
  const isPlaceRedundant = location !== undefined && place.replace(/^project > /, "") === location.replace(/:\d+$/, "");
  const parts = isPlaceRedundant ? [location, message] : [location, place, message];
  return `  ${parts.filter(Boolean).join(": ")}`;
}

/** A failure whose message may be shown to a reader: it holds no stack trace and no connection string. */
export class GreenbarError extends Error {
  /** Test this rather than `instanceof`, which fails between two copies of the package. */
  override readonly name = "GreenbarError";
  /** The kind of failure, for a program to go by, such as `invalid-parameter` or `forbidden`. */
  readonly code: ErrorCode;
  /** The message without its list of problems. */
  readonly summary: string;
  /** Each fault with its place, where there are several to list. */
  readonly problems: readonly Problem[];
  /** For a refusal that will pass: the seconds after which to try again. */
  readonly retryAfter: number | undefined;
  /** The summary, and the message of each problem, as keys and values. */
  readonly translatable: {
    /** The message without its list of problems. */
    readonly summary: Message;
    /** The message of each problem, in their order. */
    readonly problems: readonly Message[];
  };

  /** A summary that is a plain text, as a project's own code gives it, is shown as it is. */
  constructor(code: ErrorCode, summary: Message | string, options: ErrorDetails = {}) {
    const found = options.problems ?? [];
    const problems = found.map((problem) => ({ ...problem, message: inEnglish(toMessage(problem.message)) }));
    const english = inEnglish(toMessage(summary));
    super([english, ...problems.map(formatProblem)].join("\n"), options);
    this.code = code;
    this.summary = english;
    this.problems = problems;
    this.retryAfter = options.retryAfter;
    this.translatable = { summary: toMessage(summary), problems: found.map(({ message }) => toMessage(message)) };
  }
}

/** For something that a caller asked for, or typed into a form, and that cannot be done. */
export function invalidOptionError(reason: Message): GreenbarError {
  return new GreenbarError("invalid-option", reason);
}

/** Goes by name, because the portal's bundle and a project's reports each hold their own copy of the class. */
export function isGreenbarError(error: unknown): error is GreenbarError {
  return error instanceof Error && error.name === "GreenbarError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
