// The portal's icons, as inline SVG.
import type { ReactElement } from "react";

const PATHS = {
  star: "m8 1.9 1.85 3.9 4.25.55-3.1 2.95.8 4.2L8 11.45 4.2 13.5l.8-4.2-3.1-2.95 4.25-.55z",
  search: "M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9m3.3 7.8 3.2 3.2",
  down: "m4 6 4 4 4-4",
  up: "m4 10 4-4 4 4",
  back: "m10 4-4 4 4 4",
  on: "m6 4 4 4-4 4",
  first: "M11.5 4l-4 4 4 4M4.5 4v8",
  last: "m4.5 4 4 4-4 4m7-8v8",
  close: "m4.5 4.5 7 7m0-7-7 7",
  check: "m3.5 8.5 3 3 6-7",
  refresh: "M13 8a5 5 0 1 1-1.6-3.65M13 2.5v2.8h-2.8",
  user: "M8 2.5a2.6 2.6 0 1 0 0 5.2 2.6 2.6 0 0 0 0-5.2M3 13.5c.4-2.3 2.4-3.5 5-3.5s4.6 1.2 5 3.5",
  shield: "M8 2 3 3.8v3.7c0 3 2 5.3 5 6.5 3-1.2 5-3.5 5-6.5V3.8z",
  sliders: "M2.5 5h11M2.5 11h11M6 3v4m4 2v4",
  download: "M8 2.5v7.5M5 7.3l3 3 3-3M3 13h10",
};

export function Icon({ name }: { name: keyof typeof PATHS }): ReactElement {
  return (
    <svg className={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden>
      <path d={PATHS[name]} />
    </svg>
  );
}
