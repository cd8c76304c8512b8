// Says how a worksheet prints: on the report's paper, one page wide, with its title and page numbers at the foot.
import type { Design } from "../../define/design/model.ts";
import { escapeXml } from "./xml.ts";

/** Excel's numbers for sizes of paper, with their short and long sides in points. */
const PAPER_SIZES = [
  [1, 612, 792],
  [3, 792, 1224],
  [5, 612, 1008],
  [7, 522, 756],
  [8, 842, 1191],
  [9, 595, 842],
  [11, 420, 595],
  [66, 1191, 1684],
  [70, 298, 420],
] as const;

/** In points: where the footer stands, and the margin that clears it. */
const FOOTER_MARGIN = 20;
const MIN_BOTTOM_MARGIN = 40;
/** Excel allows 255 characters in a footer, and an ampersand takes two. */
const MAX_FOOTER_TEXT = 60;

const inches = (points: number) => (points / 72).toFixed(3);
const millimetres = (points: number) => `${Math.round((points * 25.4) / 72)}mm`;
const footerText = (text: string) => text.slice(0, MAX_FOOTER_TEXT).toWellFormed().replaceAll("&", "&&");

function paperXml(width: number, height: number): string {
  const short = Math.min(width, height);
  const long = Math.max(width, height);
  const known = PAPER_SIZES.find((size) => Math.abs(size[1] - short) < 2 && Math.abs(size[2] - long) < 2);
  const size = known
    ? `paperSize="${known[0]}"`
    : `paperWidth="${millimetres(short)}" paperHeight="${millimetres(long)}"`;
  return `${size} orientation="${width > height ? "landscape" : "portrait"}"`;
}

export function printSetupXml(design: Design): string {
  const { width, height, margin } = design.report.paper;
  const [left, right] = design.rightToLeft ? [margin.end, margin.start] : [margin.start, margin.end];
  const bottom = Math.max(MIN_BOTTOM_MARGIN, margin.bottom);
  const sides = `left="${inches(left)}" right="${inches(right)}" top="${inches(margin.top)}" bottom="${inches(bottom)}"`;
  const numbers = footerText(design.translate("Page {page} of {pages}"))
    .replace("{page}", "&P")
    .replace("{pages}", "&N");
  return [
    `<pageMargins ${sides} header="0" footer="${inches(FOOTER_MARGIN)}"/>`,
    `<pageSetup ${paperXml(width, height)} fitToHeight="0"/>`,
    `<headerFooter><oddFooter>${escapeXml(`&L${footerText(design.title)}&R${numbers}`)}</oddFooter></headerFooter>`,
  ].join("");
}
