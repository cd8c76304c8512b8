"use client";

import type { ReactElement } from "react";
import { useSay } from "./speech.tsx";

export default function Failed(): ReactElement {
  const say = useSay();
  return (
    <main>
      <section className="blank" role="alert">
        <h1>{say("The portal cannot answer just now")}</h1>
        <p>{say("Try again in a moment. If this goes on, tell an administrator.")}</p>
        <button type="button" className="button primary" onClick={() => location.reload()}>
          {say("Try again")}
        </button>
      </section>
    </main>
  );
}
