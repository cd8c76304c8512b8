// Mixes colours and judges their contrast. They are `#rrggbb` or `#rrggbbaa`; one that is translucent is taken to lie on white.

export const WHITE = "#ffffff";
export const BLACK = "#000000";

/** What WCAG asks of body text. */
const MIN_CONTRAST = 4.5;

type Channels = [red: number, green: number, blue: number];

function toChannels(color: string): Channels {
  const byteAt = (index: number) => Number.parseInt(color.slice(index, index + 2), 16);
  const alpha = color.length > 7 ? byteAt(7) / 255 : 1;
  return [1, 3, 5].map((index) => byteAt(index) * alpha + 255 * (1 - alpha)) as Channels;
}

/** The colour that is a fraction of the way from one to another. */
export function mixColors(from: string, to: string, fraction: number): string {
  const target = toChannels(to);
  const mixed = toChannels(from).map((start, index) => Math.round(start + ((target[index] ?? 0) - start) * fraction));
  return `#${mixed.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

/** As WCAG defines it. */
function luminance(color: string): number {
  const [red, green, blue] = toChannels(color)
    .map((channel) => channel / 255)
    .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4)) as Channels;
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function contrast(first: string, second: string): number {
  const ratio = (luminance(first) + 0.05) / (luminance(second) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** A text's colour if it is easy to read on the background, and otherwise black or white. */
export function readableOn(background: string, color: string): string {
  if (contrast(background, color) >= MIN_CONTRAST) return color;
  return contrast(background, BLACK) >= contrast(background, WHITE) ? BLACK : WHITE;
}
