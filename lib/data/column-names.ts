// The names by which Greenbar's SQL refers to the columns of an author's select, whose own names may clash.

/** c0, c1 and so on. */
export function columnNames(count: number): string[] {
  return Array.from({ length: count }, (_, index) => `c${index}`);
}
