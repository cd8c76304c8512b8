// The ways in which a schedule delivers its report. The routes import this, so it must not import the engine.
import type { JobSpec } from "../../jobs/job.ts";

/** `mail` sends one file. `burst` mails each group its own file, and `zip` sends all those files in one mail. */
export type DeliveryMode = "mail" | "zip" | "burst" | "snapshot";

export function deliveryMode({ kind, options }: JobSpec): DeliveryMode {
  return options.burst ? "zip" : (kind as DeliveryMode);
}
