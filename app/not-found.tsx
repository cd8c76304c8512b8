import type { ReactElement } from "react";
import Missing from "./(portal)/not-found.tsx";

export default function NotFound(): ReactElement {
  return (
    <main>
      <Missing />
    </main>
  );
}
