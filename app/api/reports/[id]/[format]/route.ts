import { portal } from "../../../../../lib/portal/bridge.ts";

export async function GET(
  request: Request,
  { params }: { params: Promise<{ id: string; format: string }> },
): Promise<Response> {
  const { id, format } = await params;
  const visit = await portal().visit("api", request.headers, new URL(request.url).searchParams.get("_token"));
  return visit.download(id, format, request);
}
