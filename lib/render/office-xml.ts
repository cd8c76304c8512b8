// What the XML of Word and of Excel have in common.

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const RELATIONSHIP = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
export const DRAWING = "http://schemas.openxmlformats.org/drawingml/2006/main";

const EMUS_PER_POINT = 12_700;

/** English Metric Units, in which drawings are measured. */
export function emus(points: number): number {
  return Math.round(points * EMUS_PER_POINT);
}
