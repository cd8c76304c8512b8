// Finds the lines of a text that a page break should not part.

interface Line {
  readonly y: number;
  readonly height: number;
  /** Whether its paragraph goes on in the next line. */
  readonly wrapped: boolean;
  readonly isHeading?: boolean;
}

/** A stretch over the first two and the last two lines of each paragraph, and over a heading with the line after it. */
export function keepLines(lines: readonly Line[]): { y: number; height: number }[] {
  return lines.flatMap((line, index) => {
    const next = lines[index + 1];
    if (!next) return [];
    const isAtEdge = line.wrapped && (!lines[index - 1]?.wrapped || !next.wrapped);
    return isAtEdge || line.isHeading ? { y: line.y, height: next.y + next.height - line.y } : [];
  });
}
