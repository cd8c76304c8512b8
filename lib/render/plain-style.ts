// Styles as formats take them that know only regular and bold type, and no translucent colours.
import { mixColors } from "../value/color-mix.ts";

export function isBold({ weight = 400 }: { readonly weight?: number }): boolean {
  return weight >= 600;
}

/** As `#rrggbb`. A translucent colour is taken to lie on white. */
export function opaque(color: string): string {
  return color.length > "#rrggbb".length ? mixColors(color, color, 0) : color;
}
