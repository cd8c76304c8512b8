// Marks where a language lets its words be divided, with soft hyphens.
import { createRequire } from "node:module";
import { memo } from "../../cache/memo.ts";
import type { Text } from "../band.ts";
import { SOFT_HYPHEN } from "./wrap.ts";

export type Hyphenator = (text: string) => string;

const require = createRequire(import.meta.url);

/** Where the patterns are not named after the language alone. */
const PATTERNS: Readonly<Record<string, string>> = { "en-GB": "en-gb", "sr-Latn": "sh-latn" };
/** Addresses, and words that their writer has divided already, are left alone. */
const UNDIVIDED = /[@/\u00ad]/;
const LONG_WORD = /[\p{L}\p{M}]{6,60}/gu;
const MIN_LETTERS_BEFORE = 2;
const MIN_LETTERS_AFTER = 3;

function loadPatterns(locale: string): Hyphenator | null {
  const { language, region, script } = new Intl.Locale(locale);
  const name = PATTERNS[`${language}-${region}`] ?? PATTERNS[`${language}-${script}`] ?? language;
  try {
    return (require(`hyphen/${name}/index.js`) as { hyphenateSync: Hyphenator }).hyphenateSync;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "MODULE_NOT_FOUND") return null;
    throw error;
  }
}

/** Null for a language that has no patterns. They are read when a text first needs them. */
export const findHyphenator: (locale: string) => Hyphenator | null = memo((locale) => {
  const hyphenate = loadPatterns(locale);
  if (!hyphenate) return null;
  const divide = memo((word: string) => {
    let divided = "";
    let letters = 0;
    for (const syllable of hyphenate(word).split(SOFT_HYPHEN)) {
      if (letters >= MIN_LETTERS_BEFORE && word.length - letters >= MIN_LETTERS_AFTER) divided += SOFT_HYPHEN;
      divided += syllable;
      letters += syllable.length;
    }
    return divided;
  });
  return (text) => text.replace(/\S+/g, (word) => (UNDIVIDED.test(word) ? word : word.replace(LONG_WORD, divide)));
}, 100);

/** The locale by which a text is divided: its element's, or else the run's. */
export function textLocale({ locale, value }: Text, runLocale: string): string {
  return locale ?? value?.shown.conventions.locale ?? runLocale;
}

/** For the screen, since a browser may have no patterns for the language. */
export function withSoftHyphens(content: Text, runLocale: string): Text {
  const hyphenate = findHyphenator(textLocale(content, runLocale));
  if (!hyphenate || content.numeric) return content;
  const blocks = content.blocks?.map((block) => ({
    ...block,
    runs: block.runs.map((run) => ({ ...run, text: hyphenate(run.text) })),
  }));
  return { ...content, text: hyphenate(content.text), blocks };
}
