import type { Band, BandFactory, Shape } from "greenbar";

const QUIET = { fontSize: 9, fontWeight: "normal", color: "#5a665f" } as const;

/** The title and the page footer that the demo's reports share. */
export function heading<S extends Shape>(b: BandFactory<S>, title: string): Band[] {
  return [
    b.title([b.stack([b.label(title), b.parameters({ style: QUIET })]), b.logo({ style: { textAlign: "end" } })], {
      columns: "1fr 60pt",
    }),
    b.pageFooter([b.label("Larkspur Provisions"), b.label("Page {page} of {pages}", { style: { textAlign: "end" } })], {
      columns: 2,
    }),
  ];
}
