import type { Accounts } from "../access/accounts.ts";
import type { Audit } from "../access/audit.ts";
import type { SignIn } from "../access/sign-in.ts";
import type { Store } from "../access/store.ts";
import type { Engine } from "../project/engine.ts";
import type { Progress } from "../watch.ts";
import type { Errands } from "./errands.ts";
import type { ReportPage } from "./report-page.ts";

/** What all visits to a portal share. */
export interface Desk {
  readonly engine: Engine;
  readonly store: Store;
  readonly audit: Audit;
  readonly accounts: Accounts;
  readonly signIn: SignIn;
  readonly origin: string;
  readonly embedSecret: string;
  readonly errands: Errands<ReportPage>;
  /** Of the downloads under way, by the random ids that their browsers chose. */
  readonly progress: Map<string, Progress>;
}
