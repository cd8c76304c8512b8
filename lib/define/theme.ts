// A report's theme with its font and logo looked up, and the default style that it gives each kind of band.
import type { InferOutput } from "valibot";
import type { BandKind } from "./api/bands.ts";
import type { themeSchema } from "./api/style-schema.ts";
import { type ComputedStyle, checkFamily, HAIRLINE, NO_BOX, type StylePatch } from "./computed-style.ts";
import type { Diagnostics } from "./diagnostics.ts";
import { type Picture, requireImage } from "./picture.ts";

/** A theme with everything decided. */
export interface ResolvedTheme {
  readonly base: ComputedStyle;
  /** The font sizes other than the body's, in points: of notes and column headers, of headings, and of titles. */
  readonly sizes: Readonly<Record<"small" | "heading" | "title", number>>;
  readonly accent: string;
  readonly muted: string;
  readonly rule: string;
  readonly stripe: string | undefined;
  readonly logo: Picture | undefined;
}

export function resolveTheme(
  theme: InferOutput<typeof themeSchema>,
  project: { readonly families: readonly string[]; readPicture(path: string): Picture },
  diagnostics: Diagnostics,
): ResolvedTheme {
  // The sizes are given as they are beside body text of 9 points.
  const scaleSize = (points: number) => (theme.fontSize * points) / 9;
  return {
    base: {
      ...NO_BOX,
      family: diagnostics.attempt(() => checkFamily(theme.fontFamily, project.families)) ?? theme.fontFamily,
      size: theme.fontSize,
      lineHeight: theme.lineHeight,
      color: theme.color,
      weight: 400,
      italic: false,
      align: null,
      verticalAlign: "top",
    },
    sizes: { small: scaleSize(8), heading: scaleSize(10), title: scaleSize(16) },
    accent: theme.accent,
    muted: theme.muted,
    rule: theme.rule,
    stripe: theme.stripe,
    logo: diagnostics.option(theme.logo, (path) => requireImage(project.readPicture(path))),
  };
}

export const CELL_PADDING: StylePatch = { paddingTop: 2, paddingBottom: 2, paddingStart: 4, paddingEnd: 4 };

/** How each kind of band looks when its author says nothing. `level` is its group's depth, from 0. */
export function bandStyle(kind: BandKind, level: number, theme: ResolvedTheme): StylePatch {
  const { base, sizes, accent, muted, rule } = theme;
  const hairline = { width: HAIRLINE, color: rule };
  const heading: StylePatch = {
    size: sizes.small,
    weight: 600,
    color: muted,
    verticalAlign: "bottom",
    paddingBottom: 1,
  };
  switch (kind) {
    case "title":
      return { size: sizes.title, weight: 600, paddingBottom: 12 };
    case "pageHeader":
      return { size: sizes.small, color: muted, paddingBottom: 8 };
    case "pageFooter":
      return { size: sizes.small, color: muted, paddingTop: 8 };
    case "columnHeader":
    case "detailHeader":
      return { ...heading, borderBottom: { width: 0.75, color: accent } };
    case "groupHeader":
      return level === 0
        ? { size: sizes.heading, weight: 600, color: accent, paddingTop: 7 }
        : { weight: 600, paddingTop: 3 };
    case "detailFooter":
    case "columnFooter":
      return { weight: 600, borderTop: hairline };
    case "groupFooter":
      return { weight: level === 0 ? 600 : 500, borderTop: hairline, paddingBottom: 2 };
    case "summary":
      return { weight: 700, borderTop: { width: 0.75, color: base.color }, paddingTop: 3, paddingBottom: 3 };
    case "noData":
      return {
        color: muted,
        align: "center",
        borderTop: hairline,
        borderBottom: hairline,
        paddingTop: 28,
        paddingBottom: 28,
      };
    case "detail":
      return {};
  }
}
