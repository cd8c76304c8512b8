import { apiVisit } from "../visit.ts";

export async function GET(request: Request): Promise<Response> {
  return (await apiVisit(request)).openApi();
}
