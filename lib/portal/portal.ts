import { readFile } from "node:fs/promises";
import { GreenbarError, isGreenbarError } from "../errors.ts";
import { translate } from "../format/message.ts";
import type { Band } from "../layout/band.ts";
import { startPrinting } from "../layout/printing.ts";
import { partCount, sheetOf } from "../layout/sheet.ts";
import { type Asked, type Engine, reportPath } from "../project/engine.ts";
import { fontFace } from "../render/html/css.ts";
import { type SheetView, viewOf } from "../render/html/view.ts";
import { RENDERERS } from "../render/renderers.ts";
import { KEPT_KEYS } from "./bridge.ts";
import { downloadResponse } from "./download.ts";
import { type FormField, formOf, queryOf } from "./form.ts";
import { type Failure, failureOf, problemResponse } from "./problem.ts";
import { optionsOfQuery } from "./query.ts";

export interface Listing {
  readonly id: string;
  readonly title: string;
  readonly description?: string;
  readonly category?: string;
  readonly broken: boolean;
}

/** One part of a report on screen. */
export interface Screen {
  readonly view: SheetView;
  readonly bands: readonly Band[];
  readonly part: number;
  readonly parts: number;
  readonly rows: number;
  readonly warnings: readonly string[];
  /** Gives the same parameters again, for links. */
  readonly query: string;
  readonly downloads: readonly { readonly format: string; readonly label: string; readonly query: string }[];
}

export interface ReportPage {
  readonly form: readonly FormField[];
  readonly screen?: Screen;
  readonly failure?: Failure;
}

function withKeptKeys(query: URLSearchParams, from: URLSearchParams): string {
  for (const key of KEPT_KEYS) if (from.has(key)) query.set(key, from.get(key) ?? "");
  return query.toString();
}

/** What the routes can ask of a project. */
export class Portal {
  readonly name: string;
  /** Where readers reach it. */
  readonly origin: string;
  /** The `@font-face` rules of the project's fonts. A browser fetches only those that a page uses. */
  readonly fontCss: string;
  readonly #engine: Engine;
  readonly #fontPaths = new Map<string, string>();

  /** `address` is where it listens. */
  constructor(engine: Engine, address: string) {
    this.origin = engine.setup.url ?? address;
    this.#engine = engine;
    this.name = engine.setup.name;
    this.fontCss = engine.setup.fonts.files
      .map((file) => {
        const name = `${file.family.replace(/[^\p{L}\p{N}]+/gu, "-")}-${file.weight}${file.italic ? "-italic" : ""}.ttf`;
        this.#fontPaths.set(name, file.path);
        return fontFace(file, `/api/fonts/${encodeURIComponent(name)}`);
      })
      .join("");
  }

  /** Undefined if there is no such report. */
  async listing(id: string, locale?: string): Promise<Listing | undefined> {
    try {
      const { title, description, category, conventions, surroundings } = await this.#engine.catalogue.report(id);
      const say = (text: string | undefined) =>
        text && translate(text, locale ?? conventions.locale, surroundings.messages);
      return { id, title: say(title) ?? id, description: say(description), category: say(category), broken: false };
    } catch (error) {
      return isGreenbarError(error) && error.code === "not-found" ? undefined : { id, title: id, broken: true };
    }
  }

  async catalogue(): Promise<Listing[]> {
    const listings = await Promise.all(this.#engine.catalogue.ids().map((id) => this.listing(id)));
    const collator = new Intl.Collator(this.#engine.setup.locale, { numeric: true });
    return listings.filter((listing) => listing !== undefined).sort((a, b) => collator.compare(a.title, b.title));
  }

  /** The form, and the report too once its parameters are good. */
  async reportPage(id: string, query: URLSearchParams): Promise<ReportPage> {
    let form: FormField[] = [];
    try {
      const { page = 1, params, locale, timeZone, ...others } = optionsOfQuery(query);
      const [stray] = Object.keys(others);
      if (stray) throw new GreenbarError("invalid-option", `_${stray} applies to downloads only.`);
      const asked = await this.#engine.ask(id, { params, locale, timeZone }, true);
      form = formOf(asked);
      const problems = asked.parameters.problems.filter(({ place }) => !form.some(({ name }) => name === place));
      if (problems.length > 0)
        throw new GreenbarError("invalid-parameter", "The address has a parameter that this report does not take.", {
          problems,
        });
      return asked.parameters.problems.length > 0
        ? { form }
        : { form, screen: await this.#screen(asked, page, withKeptKeys(queryOf(asked), query)) };
    } catch (error) {
      return { form, failure: failureOf(error) };
    }
  }

  async #screen(asked: Asked, part: number, query: string): Promise<Screen> {
    const run = await this.#engine.run(asked);
    try {
      const parts = partCount(run);
      if (!(Number.isInteger(part) && part >= 1 && part <= parts))
        throw new GreenbarError("not-found", `There is no page ${part}: the report has ${parts} on screen.`);
      const printing = startPrinting(run, this.#engine.setup.fonts, { reportAddress: reportPath });
      const bands: Band[] = [];
      for (const band of sheetOf(printing, part)) {
        if (band) bands.push(band);
        if (printing.due()) await printing.pause();
      }
      const downloads = RENDERERS.flatMap(({ format, label, suited }) => {
        const settings = Object.entries(suited?.(asked.conventions.locale) ?? {}).map(
          ([name, value]) => `_${name}=${encodeURIComponent(value)}`,
        );
        return label ? { format, label, query: [query, ...settings].filter(Boolean).join("&") } : [];
      });
      return {
        view: viewOf(printing, bands),
        bands,
        part,
        parts,
        rows: run.rows.length,
        warnings: printing.notes.warnings,
        query,
        downloads,
      };
    } finally {
      run.close();
    }
  }

  /** The query of the address that a submitted form leads to. What cannot be understood stays as typed, to be shown with its problem. */
  async shareableQuery(id: string, typed: URLSearchParams): Promise<string> {
    try {
      return withKeptKeys(queryOf(await this.#engine.ask(id, optionsOfQuery(typed))), typed);
    } catch {
      // The page will meet the same failure, and show it.
      return typed.toString();
    }
  }

  async download(id: string, format: string, query: URLSearchParams, signal: AbortSignal): Promise<Response> {
    try {
      return await downloadResponse(
        this.#engine.output(id, { ...optionsOfQuery(query), format, signal }, this.origin),
        signal,
      );
    } catch (error) {
      return signal.aborted ? new Response(null, { status: 499 }) : problemResponse(error);
    }
  }

  async font(name: string): Promise<Response> {
    const path = this.#fontPaths.get(name);
    if (!path) return problemResponse(new GreenbarError("not-found", "There is no such font."));
    return new Response(await readFile(path), {
      headers: { "content-type": "font/ttf", "cache-control": "public, max-age=86400" },
    });
  }
}
