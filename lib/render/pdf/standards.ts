// The PDF standards: what each demands, and which of its rules Typst checks.
import type { PdfStandard } from "../../define/api/builder.ts";
import { GreenbarError } from "../../errors/greenbar-error.ts";
import { type Message, msg } from "../../errors/message.ts";

interface StandardRules {
  readonly name: string;
  readonly needsTags: boolean;
  readonly takesAttachments: boolean;
  /** The standard to which Typst holds a chunk. Chunks have no tags, so for a standard with tags this is the rest of it. */
  readonly forChunks: string | undefined;
  /** Those that it forbids, and that Typst lets through in a chunk. */
  readonly forbiddenCharacters?: RegExp;
}

export const STANDARDS: Readonly<Record<PdfStandard, StandardRules>> = {
  "a-2b": { name: "PDF/A-2b", needsTags: false, takesAttachments: false, forChunks: "a-2b" },
  "a-2a": {
    name: "PDF/A-2a",
    needsTags: true,
    takesAttachments: false,
    forChunks: "a-2u",
    forbiddenCharacters: /\p{Private_Use}/u,
  },
  "a-3b": { name: "PDF/A-3b", needsTags: false, takesAttachments: true, forChunks: "a-3b" },
  "ua-1": {
    name: "PDF/UA-1",
    needsTags: true,
    takesAttachments: true,
    forChunks: undefined,
    forbiddenCharacters: /[\0\ufeff\ufffe]/,
  },
};

/** PDF/A allows a file no more objects than this. A tagged table has one for each cell. */
export const MAX_ARCHIVAL_OBJECTS = 8_388_607;

/** A longer document has tags only if it asks for them, since they take time. */
const MAX_PAGES_TAGGED_BY_DEFAULT = 100;

export function shouldTag(pageCount: number, standard: PdfStandard | undefined, asked: boolean | undefined): boolean {
  if (standard && STANDARDS[standard].needsTags) return true;
  return asked ?? pageCount <= MAX_PAGES_TAGGED_BY_DEFAULT;
}

export function standardNotMet(standard: PdfStandard, reason: Message): GreenbarError {
  return new GreenbarError(
    "invalid-option",
    msg(
      "pdf.standard-not-met",
      "This report cannot be made as {standard}.",
      { standard: STANDARDS[standard].name },
      reason,
    ),
  );
}
