// Reads Excel's format codes off a chart's texts, since a chart hands on no formats.
import type { Tick } from "../../layout/chart-data.ts";
import { literal } from "./format-codes.ts";
import { decimalsCode, PERCENT_SIGN } from "./number-codes.ts";

const FIGURE = /^(\P{Nd}*)(\p{Nd}(?:[\p{Nd}.,'’٫٬\s]*\p{Nd})?)(\P{Nd}*)$/u;
const SIGNS = /[-−()]/g;
const MAX_DECIMALS = 8;

/** Unicode has the digits of each script in order, from a code point that ends in 0 or 6. */
function toAsciiDigits(figure: string): string {
  return Array.from(figure.match(/\p{Nd}/gu) ?? [], (digit) => {
    const code = digit.codePointAt(0) ?? 0;
    const startsAtSix = code >= 0x966 && code <= 0xdef;
    return (code - (startsAtSix ? 6 : 0)) % 16;
  }).join("");
}

function readCode({ at, text }: Tick): { code: string; decimals: number } | undefined {
  const [, before = "", figure, after = ""] = FIGURE.exec(at < 0 ? text.replace(SIGNS, "") : text) ?? [];
  if (!figure || at === 0) return undefined;
  const digits = toAsciiDigits(figure);
  const isPercent = PERCENT_SIGN.test(before + after);
  const lastDigits = /\P{Nd}(\p{Nd}+)$/u.exec(figure)?.[1]?.length ?? 0;
  for (const power of isPercent ? [2, 0] : [0, -3, -6, -9, -12]) {
    for (const decimals of [0, Math.min(MAX_DECIMALS, lastDigits)]) {
      if (Math.abs(Math.abs(at) * 10 ** (power + decimals) - Number(digits)) > 0.501) continue;
      const isUngrouped = /^\p{Nd}{4}/u.test(figure);
      const body = (isUngrouped ? "0" : "#,##0") + decimalsCode(decimals) + ",".repeat(Math.max(0, -power / 3));
      const affix = (part: string) => (power === 2 ? part.split(PERCENT_SIGN).map(literal).join("%") : literal(part));
      return { code: affix(before) + body + affix(after), decimals };
    }
  }
  return undefined;
}

/** A code that shows numbers much as their texts do. Undefined if the texts are not those of numbers, as with dates. */
export function findCode(samples: readonly Tick[]): string | undefined {
  const largestFirst = samples.filter(({ at }) => at !== 0).sort((a, b) => Math.abs(b.at) - Math.abs(a.at));
  if (!largestFirst[0]) return "General";
  let best = readCode(largestFirst[0]);
  if (!best) return undefined;
  for (const sample of largestFirst.slice(1, 10)) {
    const read = readCode(sample);
    if (read && read.decimals > best.decimals) best = read;
  }
  return best.code;
}
