// The ledger from MariaDB.
import { ledgerFrom } from "./_sources.ts";

export default ledgerFrom("mysql");
