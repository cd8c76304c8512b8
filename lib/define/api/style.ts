/** A number is in points. */
export type Length = number | `${number}${"pt" | "mm" | "cm" | "in"}`;

/** `#rgb`, `#rrggbb`, `#rrggbbaa` or a CSS colour name. */
export type Color = string;

/** `start` is the left side, or the right one in a right-to-left locale. */
export type Sides = Length | { top?: Length; bottom?: Length; start?: Length; end?: Length };

/** `true` is a hairline in the theme's rule colour, and `false` is none. */
export type Border = boolean | Length | { width?: Length; color?: Color };

export type ColumnWidth = Length | `${number}${"fr" | "%"}` | "auto";

/** A count of equal columns, or their widths: `"60pt 20mm 1fr 25% auto"`. */
export type Columns = number | string | readonly ColumnWidth[];

/** Text properties pass from a band or a container to what it holds. Background, borders and padding do not. */
export interface Style {
  fontFamily?: string;
  fontSize?: Length;
  fontWeight?: "normal" | "medium" | "semibold" | "bold";
  fontStyle?: "normal" | "italic";
  /** A multiple of the font size. */
  lineHeight?: number;
  color?: Color;
  /** Default: `right` for numbers and the column headers above them, else `start`. */
  textAlign?: "start" | "end" | "left" | "right" | "center" | "justify";
  /** Default: `top`. */
  verticalAlign?: "top" | "middle" | "bottom";
  background?: Color;
  border?: Border;
  borderTop?: Border;
  borderBottom?: Border;
  borderStart?: Border;
  borderEnd?: Border;
  padding?: Sides;
}

export interface Theme {
  /** Default: `Inter`. */
  fontFamily?: string;
  /** Default: 9. Titles and headers scale with it. */
  fontSize?: Length;
  /** Default: 1.3. */
  lineHeight?: number;
  /** Body text. */
  color?: Color;
  /** Group headers, and the rule below the column headers. */
  accent?: Color;
  /** Column headers, page headers and page footers. */
  muted?: Color;
  /** Hairlines. */
  rule?: Color;
  /** Behind every second detail row; `false` for none. */
  stripe?: Color | false;
  /** An image file in the project, shown by `b.logo()` and in the title that `.table` makes. */
  logo?: string;
}

export interface PageOptions {
  /** Default: `a4`. */
  size?: "a3" | "a4" | "a5" | "letter" | "legal" | { width: Length; height: Length };
  /** Default: as the size is given, which for named sizes is portrait. */
  orientation?: "portrait" | "landscape";
  /** Default: 42 points, about 15 mm. */
  margin?: Sides;
}
