// Small pages that hold a known number of rows, for tests of where pages break.
export const ROW = 9 * 1.3 + 4;
/** With these options a band is one plain row high. */
export const PLAIN = { padding: 0, style: { fontSize: 9 } };

export function pageOfRows(rows, width = 300) {
  return { page: { size: { width, height: rows * ROW + 21 }, margin: 10 } };
}
