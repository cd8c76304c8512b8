import { join } from "node:path";
import { parse } from "dotenv";
import type { Place } from "../define/place.ts";
import { readTextFile } from "./files.ts";

/** An assignment as dotenv reads it. A value in quotes may go on over several lines. */
const ASSIGNMENT = /^[^\S\n]*(?:export\s+)?[\w.-]+(?:[^\S\n]*=|: )[^\S\n]*(?:(["'`])(?:\\\1|(?!\1)[\s\S])*\1)?.*/gm;

/** Reads a folder's `.env`. A line that dotenv would skip is a fault, which does not quote it: it may hold a password. */
export function readDotEnv(directory: string, place: Place): Record<string, string> {
  const text = place.attempt(() => readTextFile(join(directory, ".env"))) ?? "";
  const rest = text.replace(ASSIGNMENT, (assignment) => assignment.replace(/[^\n]/g, ""));
  for (const [index, line] of rest.split("\n").entries()) {
    if (!/^\s*(#|$)/.test(line))
      place.fault("this line sets nothing. Write NAME=value, or start it with #.", `.env:${index + 1}`);
  }
  // Node 20's own parseEnv loses the variable after a line of spaces or an indented comment.
  return parse(text);
}
