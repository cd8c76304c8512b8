// The head of a self-contained HTML file, which lets it load nothing and run nothing.
// biome-ignore-all lint/style/noHeadElement: this is a file of its own, not a Next.js page
import type { ReactElement } from "react";

export function drawHead(title: string, css: string): ReactElement {
  return (
    <head>
      <meta charSet="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <meta
        httpEquiv="Content-Security-Policy"
        content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:"
      />
      <title>{title}</title>
      <style>{css}</style>
    </head>
  );
}
