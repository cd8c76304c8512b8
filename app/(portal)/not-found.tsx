"use client";

import { useParams, usePathname } from "next/navigation";
import type { ReactElement } from "react";
import { decodeSegment } from "../../lib/portal/bridge.ts";
import { useSay } from "../speech.tsx";

export default function Missing(): ReactElement {
  const [say, { id = "" }, path] = [useSay(), useParams<{ id?: string }>(), usePathname()];
  return (
    <section className="blank">
      <h1>{say("Not found")}</h1>
      <p>
        {path.startsWith("/reports/")
          ? say("There is no report “{id}”.", { id: decodeSegment(id) })
          : say("There is no page at this address.")}{" "}
        {say("If someone sent you this link, you may need a role that you do not have. Ask an administrator.")}
      </p>
      <a className="button primary" href="/">
        {say("See all reports")}
      </a>
    </section>
  );
}
