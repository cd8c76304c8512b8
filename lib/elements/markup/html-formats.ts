// What an HTML element says about the look of its text, by its tag or by the few CSS properties that editors write.
import type { DefaultTreeAdapterTypes } from "parse5";
import type { RunFormat } from "../../layout/rich-text.ts";

export type HtmlElement = DefaultTreeAdapterTypes.Element;

const TAG_FORMATS = new Map<string, RunFormat>([
  ["b", { weight: 700 }],
  ["strong", { weight: 700 }],
  ["th", { weight: 700 }],
  ["i", { italic: true }],
  ["em", { italic: true }],
  ["cite", { italic: true }],
  ["u", { underline: true }],
  ["ins", { underline: true }],
  ["s", { strike: true }],
  ["del", { strike: true }],
  ["strike", { strike: true }],
  ["sup", { script: "super" }],
  ["sub", { script: "sub" }],
]);

const CSS_FORMATS: readonly (readonly [property: string, value: RegExp, RunFormat])[] = [
  ["font-weight", /^(bold|[6-9]00)/, { weight: 700 }],
  ["font-weight", /^(normal|400)/, { weight: undefined }],
  ["font-style", /^italic/, { italic: true }],
  ["text-decoration", /underline/, { underline: true }],
  ["text-decoration", /line-through/, { strike: true }],
  ["vertical-align", /^super/, { script: "super" }],
  ["vertical-align", /^sub/, { script: "sub" }],
];

export function attribute({ attrs }: HtmlElement, name: string): string | undefined {
  return attrs.find((each) => each.name === name)?.value;
}

/** The value of a property in the element's `style` attribute, or an empty text. */
export function cssValue(element: HtmlElement, property: string): string {
  const declarations = (attribute(element, "style") ?? "").toLowerCase().split(";");
  const found = declarations.map((each) => each.split(":")).findLast(([name]) => name?.trim() === property);
  return found?.[1]?.trim() ?? "";
}

/** Its `link` is as written, and not yet checked. */
export function formatOf(element: HtmlElement): RunFormat {
  const link = element.tagName === "a" ? attribute(element, "href") : undefined;
  const styled = CSS_FORMATS.filter(([property, value]) => value.test(cssValue(element, property)));
  return Object.assign({}, TAG_FORMATS.get(element.tagName), link && { link }, ...styled.map((each) => each[2]));
}
