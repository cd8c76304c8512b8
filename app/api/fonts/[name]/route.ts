import { portal } from "../../../../lib/portal/bridge.ts";

export async function GET(request: Request, { params }: { params: Promise<{ name: string }> }): Promise<Response> {
  return portal().font((await params).name, /\bgzip\b/.test(request.headers.get("accept-encoding") ?? ""));
}
