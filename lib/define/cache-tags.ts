// Checks the tags by which cached runs are invalidated.
import { GreenbarError } from "../errors/greenbar-error.ts";
import { msg } from "../errors/message.ts";

export function checkTags(tags: unknown): string[] {
  if (Array.isArray(tags) && tags.every((tag) => typeof tag === "string" && /^\P{Cc}{1,200}$/u.test(tag))) return tags;
  throw new GreenbarError(
    "invalid-option",
    msg("cache.invalid-tags", "tags must be a list of texts of 1 to 200 characters."),
  );
}
