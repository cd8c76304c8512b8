import { portal } from "../../../../../lib/portal/bridge.ts";

export async function GET(
  request: Request,
  { params }: { params: Promise<{ id: string; format: string }> },
): Promise<Response> {
  const { id, format } = await params;
  const query = new URL(request.url).searchParams;
  const visit = await portal().visit("api", request.headers, query.get("_token"));
  return visit.download(id, format, query, request.signal);
}
