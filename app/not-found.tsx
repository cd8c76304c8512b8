"use client";

import Link from "next/link";
import { useParams } from "next/navigation";
import type { ReactElement } from "react";
import { decodeSegment } from "../lib/portal/bridge.ts";

export default function NotFound(): ReactElement {
  const { id } = useParams<{ id?: string }>();
  return (
    <section>
      <h1>Not found</h1>
      <p className="lead">
        {id ? `There is no report “${decodeSegment(id)}”.` : "There is no page at this address."}{" "}
        <Link href="/">See all reports</Link>.
      </p>
    </section>
  );
}
