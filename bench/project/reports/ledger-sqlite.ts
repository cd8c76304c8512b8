// The ledger from SQLite.
import { ledgerFrom } from "./_sources.ts";

export default ledgerFrom("sqlite");
