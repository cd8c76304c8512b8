// The ledger from code.
import { ledgerFromCode } from "./_sources.ts";

export default ledgerFromCode();
