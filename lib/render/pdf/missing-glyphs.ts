// Words the warnings about characters that no font has, with the font package that would supply them.
import { detectPackageManager } from "../../paths/package-manager.ts";

/** The package that has each script's font. */
const PACKAGES: readonly (readonly [RegExp, string])[] = [
  [/[\p{sc=Hiragana}\p{sc=Katakana}]/u, "noto-sans-jp"],
  [/\p{sc=Hangul}/u, "noto-sans-kr"],
  [/[\p{scx=Han}\uff00-\uffef]/u, "noto-sans-sc"],
  [/\p{sc=Thai}/u, "noto-sans-thai"],
  [/\p{scx=Devanagari}/u, "noto-sans-devanagari"],
  [/[\p{Extended_Pictographic}\p{Emoji_Presentation}]|\u20e3/u, "noto-emoji"],
];

const MAX_LISTED = 10;

/** One sentence for each remedy, naming the characters that it would mend. */
export function describeMissingGlyphs(characters: Iterable<string>): string[] {
  const missing = [...characters];
  // This is called for every document, and finding the package manager reads the disk.
  if (missing.length === 0) return [];
  const { add } = detectPackageManager(".");
  const byRemedy = new Map<string, string[]>();
  for (const character of missing) {
    const name = PACKAGES.find(([script]) => script.test(character))?.[1];
    const remedy = name
      ? `Run "${add} @expo-google-fonts/${name}" in the project.`
      : "Put a font that has it in the project's fonts/ folder.";
    const code = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
    const descriptions = byRemedy.get(remedy) ?? [];
    descriptions.push(`"${character}" (U+${code})`);
    byRemedy.set(remedy, descriptions);
  }
  return [...byRemedy].map(([remedy, descriptions]) => {
    const more = descriptions.length > MAX_LISTED ? ` and ${descriptions.length - MAX_LISTED} more` : "";
    return `No font has ${descriptions.slice(0, MAX_LISTED).join(", ")}${more}. ${remedy}`;
  });
}
