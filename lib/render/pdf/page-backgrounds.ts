// Chooses the background of each page, and refuses one that a PDF standard cannot hold.
import { type LoadedBackground, loadBackgrounds } from "../../define/background.ts";
import { Diagnostics } from "../../define/diagnostics.ts";
import type { Report } from "../../define/report.ts";
import { quote } from "../../errors/hints.ts";
import type { Page } from "../../layout/paper/page.ts";

export class PageBackgrounds {
  readonly #diagnostics = new Diagnostics("page");
  readonly #first: LoadedBackground;
  readonly #later: LoadedBackground;

  /** Throws if a file cannot be read. */
  constructor({ paper, projectContext }: Report) {
    const { first, later } = loadBackgrounds(paper, projectContext, this.#diagnostics);
    this.#diagnostics.throwIfAny("invalid-definition", "The report");
    this.#first = first;
    this.#later = later;
  }

  of(page: Page): LoadedBackground {
    if (page.blank) return {};
    return page.number === 1 ? this.#first : this.#later;
  }

  /** Typst cannot vouch for the content of another PDF, so it embeds none in a file that must meet a standard. */
  checkStandard(standard: string): void {
    for (const { file, picture } of [this.#first, this.#later]) {
      if (!picture?.pdfPages) continue;
      this.#diagnostics.fault(
        `the background ${quote(file)} is a PDF, which the standard ${quote(standard)} cannot hold. Save it as SVG or PNG.`,
      );
    }
    this.#diagnostics.throwIfAny("invalid-definition", "The report");
  }
}
