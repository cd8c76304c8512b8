import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactElement } from "react";
import { decodeSegment, portal } from "../../../lib/portal/bridge.ts";
import { FailureNotice } from "./failure-notice.tsx";
import { ParameterForm } from "./parameter-form.tsx";
import { Result } from "./result.tsx";

interface Props {
  readonly params: Promise<{ id: string }>;
  readonly searchParams: Promise<Record<string, string | string[]>>;
}

async function read({ params, searchParams }: Props) {
  const id = decodeSegment((await params).id);
  const query = new URLSearchParams(
    Object.entries(await searchParams).flatMap(([key, values]) => [values].flat().map((value) => [key, value])),
  );
  return { id, query, listing: await portal().listing(id, query.get("_locale") ?? undefined) };
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  return { title: (await read(props)).listing?.title ?? "Not found" };
}

export default async function ReportPage(props: Props): Promise<ReactElement> {
  const { id, query, listing } = await read(props);
  if (!listing) notFound();
  const { form, screen, failure } = await portal().reportPage(id, query);
  return (
    <>
      <h1>{listing.title}</h1>
      {listing.description && <p className="lead">{listing.description}</p>}
      {form.length > 0 && <ParameterForm key={query.toString()} id={id} fields={form} query={query} />}
      {failure && <FailureNotice failure={failure} />}
      {screen && <Result id={id} screen={screen} />}
    </>
  );
}
