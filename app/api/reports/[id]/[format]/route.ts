import { portal } from "../../../../../lib/portal/bridge.ts";

export async function GET(
  request: Request,
  { params }: { params: Promise<{ id: string; format: string }> },
): Promise<Response> {
  const { id, format } = await params;
  return portal().download(id, format, new URL(request.url).searchParams, request.signal);
}
