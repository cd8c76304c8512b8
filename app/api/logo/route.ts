import { portal } from "../../../lib/portal/bridge.ts";

export function GET(): Response {
  return portal().brand.logoResponse();
}
