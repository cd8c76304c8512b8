// Checks a file that a report attaches to its PDF.
import * as v from "valibot";
import { choice, optionsOf, parsedBy } from "../../schema/options.ts";

function textLike(pattern: RegExp, message: string) {
  return parsedBy((text: string) => {
    if (typeof text === "string" && pattern.test(text)) return text;
    throw new Error(message);
  });
}

export const attachmentSchema = optionsOf({
  /** The file's name, without a folder. */
  name: textLike(/^[^/\\\p{Cc}]+$/u, "name is a file's name, without a folder."),
  /** The file's bytes, or a text that is written as UTF-8. */
  content: parsedBy((content: string | Uint8Array) => {
    if (typeof content === "string" || content instanceof Uint8Array) return content;
    throw new Error("content is a text or bytes.");
  }),
  /** The type of its content, such as `text/csv`. Default: `application/octet-stream`. */
  mediaType: v.optional(textLike(/^[\w.+-]+\/[\w.+-]+$/, 'mediaType is like "text/csv".')),
  /** What a PDF reader shows beside the file. Default: its name. */
  description: v.optional(v.string()),
  /** What the file is to the pages. Default: `supplement`. */
  relationship: v.optional(choice(["source", "data", "alternative", "supplement"], "relationship")),
});
